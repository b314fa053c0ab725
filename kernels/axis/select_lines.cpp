#include "kernels/axis/axis.hpp"
#include "kernels/axis/lane_selector.hpp"
#include "kernels/select/rows.hpp"
#include "kernels/select/select.hpp"

namespace jitsort {

void select_from_lines(const ItemLayout& type, const void* data, const Lines& lines, Ranks ranks,
                       void* out, const KernelSource& source, const Workers& workers) {
  if (LaneSelector::takes(type, lines, LaneSelector::Gives::items)) {
    const LaneSelector selector(type, source.direction, data, lines, LaneSelector::Gives::items,
                                ranks.count, source.finder);
    return lines.for_each_tile(selector.most_lines(), workers, selector.scratch_bytes(),
                               [&](const LineTile& tile, std::byte* scratch) {
                                 selector.select_to(out, tile, ranks, scratch);
                               });
  }
  const size_t n = lines.length();
  if (lines.are_plain_rows(ranks.count))
    return select_from_rows(type, data, lines.as_rows(), ranks, out, source, workers);
  const size_t line_bytes = n * type.bytes;
  const size_t most_lines = lines.lines_for_window(line_bytes);
  const auto select = [&](const LineTile& tile, std::byte* rows) {
    copy_box(static_cast<const std::byte*>(data) + tile.start * type.bytes, rows, tile.to_rows(),
             type.bytes);
    for (size_t i = 0; i < tile.lines(); ++i) {
      std::byte* const row = rows + i * line_bytes;
      sort_ranks(type, row, n, ranks, source);
      std::memmove(rows + i * ranks.count * type.bytes, row + ranks.first * type.bytes,
                   ranks.count * type.bytes);
    }
    copy_box(rows, static_cast<std::byte*>(out) + tile.out_start * type.bytes,
             tile.from_rows(ranks.count), type.bytes);
  };
  lines.for_each_tile(most_lines, workers, most_lines * line_bytes, select);
}

}  // namespace jitsort
