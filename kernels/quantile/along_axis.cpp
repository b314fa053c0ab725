#include <atomic>

#include "kernels/axis/lane_selector.hpp"
#include "kernels/quantile/in_lanes.hpp"
#include "kernels/quantile/one_line.hpp"
#include "kernels/quantile/quantiles.hpp"

namespace jitsort {

size_t quantiles_of_lines(const QuantileRequest& quantiles, const void* data, const Lines& lines,
                          void* out, const KernelSource& source, const Workers& workers) {
  const ItemLayout& type = quantiles.type;
  if (LaneSelector::takes_for_items(type, lines))
    return quantiles_in_lanes(quantiles, data, lines, out, source, workers);

  const OneLine one_line(quantiles, source);
  const size_t n = lines.length();
  const size_t line_bytes = n * type.bytes;
  const size_t most_lines = one_line.is_bracketed(n) ? 1 : lines.lines_for_window(line_bytes);
  std::atomic<size_t> empty_lines = 0;
  const auto write = [&](const LineTile& tile, std::byte* scratch) {
    const std::byte* const first = static_cast<const std::byte*>(data) + tile.start * type.bytes;
    if (most_lines != 1) copy_box(first, scratch, tile.to_rows(), type.bytes);
    tile.for_each_line([&](size_t number, ptrdiff_t, ptrdiff_t out_start) {
      const LineOutput values{static_cast<std::byte*>(out) + out_start * quantiles.out_type.bytes,
                              lines.count()};
      if (most_lines != 1 ? one_line.write_from_copy(scratch + number * line_bytes, n, values)
                          : one_line.write({first, n, tile.along.stride}, values, scratch))
        ++empty_lines;
    });
  };
  lines.for_each_tile(most_lines, workers, most_lines * one_line.scratch_bytes(n), write);
  return empty_lines;
}

}  // namespace jitsort
