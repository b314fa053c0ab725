#include <algorithm>
#include <cstdlib>
#include <utility>

#include "kernels/axis/axis.hpp"
#include "kernels/batch/batch.hpp"

namespace jitsort {
namespace {

constexpr size_t kSortTileBytes = size_t{8} << 10;

class LineSorter {
 public:
  LineSorter(const ItemLayout& type, void* data, const KernelSource& source)
      : type_(type), data_(static_cast<std::byte*>(data)), source_(source) {}

  // Each matrix of the tile where it lies. A line that runs backwards is sorted forwards first.
  void sort_in_place(LineTile tile) const {
    const size_t n = tile.along.count;
    const bool runs_backwards = tile.along.stride < 0;
    if (runs_backwards) tile.start += ptrdiff_t(n - 1) * tile.along.stride;
    const size_t step = std::abs(tile.along.stride);
    if (step != 1 && tile.outer.stride == 1) std::swap(tile.across, tile.outer);
    LineTile matrices = tile;
    const size_t lines =
        step == 1 || tile.across.stride == 1 ? std::exchange(matrices.across.count, 1) : 1;
    matrices.for_each_line([&](size_t, ptrdiff_t start, ptrdiff_t) {
      step == 1 ? drivers_.rows({at(start), lines, n, size_t(tile.across.stride)}, source_)
                : drivers_.columns({at(start), n, lines, step}, source_);
    });
    if (runs_backwards)
      tile.for_each_line([&](size_t, ptrdiff_t start, ptrdiff_t) { reverse(start, n, step); });
  }

  // Not inlined, so that its tile is off the stack when long lines are sorted.
  [[gnu::noinline]] void sort_as_columns(const LineTile& tile) const {
    alignas(64) std::array<std::byte, kSortTileBytes> columns;
    copy_box(at(tile.start), columns.data(), tile.to_columns(), type_.bytes);
    drivers_.columns({columns.data(), tile.along.count, tile.lines(), tile.lines()}, source_);
    copy_box(columns.data(), at(tile.start), tile.from_columns(tile.along.count), type_.bytes);
  }

 private:
  [[nodiscard]] std::byte* at(ptrdiff_t item) const { return data_ + item * type_.bytes; }

  void reverse(ptrdiff_t start, size_t n, size_t step) const {
    for (size_t i = 0; i < n / 2; ++i) {
      std::byte* const low = at(start + ptrdiff_t(i * step));
      std::swap_ranges(low, low + type_.bytes, at(start + ptrdiff_t((n - 1 - i) * step)));
    }
  }

  const ItemLayout& type_;
  std::byte* data_;
  const KernelSource& source_;
  const BatchDrivers& drivers_ = batch_drivers_of(type_);
};

}  // namespace

void sort_lines(const ItemLayout& type, void* data, const Lines& lines, const KernelSource& source,
                const Workers& workers) {
  if (lines.length() < 2) return;
  if (lines.count() == 1 && lines.are_rows())
    return sort_items(type, data, lines.length(), source, workers);
  const LineSorter sorter(type, data, source);
  const size_t line_bytes = lines.length() * type.bytes;
  const bool lie_well = lines.are_rows() || (lines.are_columns() && lines.run_forwards());
  constexpr size_t kFewestInATile = 8;
  if (!lie_well && kFewestInATile * line_bytes <= kSortTileBytes) {
    const size_t most_lines =
        std::min(lines.lines_for_vectors(kSortTileBytes, line_bytes), kSortTileBytes / line_bytes);
    return lines.for_each_tile(most_lines, workers, 0, [&](const LineTile& tile, std::byte*) {
      sorter.sort_as_columns(tile);
    });
  }
  constexpr size_t kShareBytes = size_t{256} << 10;
  const size_t most_lines = lines.are_rows() ? std::max<size_t>(kShareBytes / line_bytes, 1)
                                             : lines.lines_for_vectors(kShareBytes, line_bytes);
  lines.for_each_tile(most_lines, workers, 0,
                      [&](const LineTile& tile, std::byte*) { sorter.sort_in_place(tile); });
}

}  // namespace jitsort
