#include "kernels/axis/lane_selector.hpp"

#include "kernels/sort/byte_keys.hpp"
#include "kernels/stable/argsort_by_tags/argsort_by_tags.hpp"

namespace jitsort {

bool LaneSelector::takes(const ItemLayout& type, const Lines& lines) {
  constexpr size_t kFewestLines = 8;
  return !type.is_pair() && type.form != Form::split && lines.length() >= 2 &&
         lines.length() <= kMostLaneRows && lines.count() >= kFewestLines;
}

LaneSelector::LaneSelector(const ItemLayout& type, const void* data, const Lines& lines,
                           size_t most_ranks, const KernelSource& source)
    : type_(type),
      lane_type_(layout_of(type.served_by)),
      data_(static_cast<const std::byte*>(data)),
      source_(source),
      reads_in_place_(lines.are_columns() && type.form == Form::native) {
  constexpr size_t kTileBytes = size_t{16} << 10;
  const size_t copied = reads_in_place_ ? 0 : lines.length();
  most_lines_ = lines.lines_for_vectors(kTileBytes, (1 + most_ranks + copied) * lane_type_.bytes);
  results_ = padded_bytes(most_lines_, lane_type_.bytes);
  columns_ = results_ + padded_bytes(most_lines_ * most_ranks, lane_type_.bytes);
  // Bytes lie behind the room for their widened copies.
  const size_t item_bytes = lane_type_.bytes + (type.form == Form::widened ? 1 : 0);
  scratch_bytes_ = columns_ + most_lines_ * copied * item_bytes;
}

void LaneSelector::run(const LineTile& tile, Ranks ranks, Target target, std::byte* scratch) const {
  // The starter takes up to three times as long as the kernel for these ranks, which therefore
  // pays for itself sooner than a sort's does.
  constexpr size_t kWeightOfALine = 4;
  const size_t n = tile.along.count;
  const auto kernel = source_.kernel<SelectColumns>(n, kWeightOfALine * tile.lines(), ranks);
  const ptrdiff_t bytes = lane_type_.bytes;
  ColumnRanksJob job{tile.along.stride * bytes,
                     target.items,
                     target.rank_step * bytes,
                     scratch,
                     nullptr,
                     n,
                     ranks,
                     lane_type_.id,
                     &source_};
  const std::byte* const start = data_ + tile.start * type_.bytes;
  if (reads_in_place_) {
    for (ptrdiff_t i = 0; i < ptrdiff_t(tile.outer.count); ++i) {
      job.out = target.items + i * target.matrix_step * bytes;
      job.nan_counts = scratch + i * tile.across.count * bytes;
      select_from_columns(kernel, start + i * tile.outer.stride * bytes, tile.across.count, job);
    }
    return;
  }
  std::byte* const columns = scratch + columns_;
  const size_t items = n * tile.lines();
  std::byte* const copy = type_.form == Form::widened ? columns + items * bytes : columns;
  copy_box(start, copy, tile.to_columns(), type_.bytes);
  if (copy != columns)
    std::copy_n(reinterpret_cast<int8_t*>(copy), items, reinterpret_cast<int16_t*>(columns));
  job.row_bytes = ptrdiff_t(tile.lines()) * bytes;
  select_from_columns(kernel, columns, tile.lines(), job);
}

LaneSelector::Result LaneSelector::select(const LineTile& tile, Ranks ranks,
                                          std::byte* scratch) const {
  std::byte* const results = scratch + results_;
  run(tile, ranks, {results, ptrdiff_t(tile.lines()), ptrdiff_t(tile.across.count)}, scratch);
  if (type_.form != Form::widened) return {results, scratch};
  Tile::narrow(reinterpret_cast<int16_t*>(results), ranks.count * tile.lines(),
               reinterpret_cast<int8_t*>(scratch + columns_));
  return {scratch + columns_, scratch};
}

void LaneSelector::select_to(void* out, const LineTile& tile, Ranks ranks,
                             std::byte* scratch) const {
  std::byte* const start = static_cast<std::byte*>(out) + tile.out_start * type_.bytes;
  if (type_.form == Form::native && tile.across.out_stride == 1 &&
      (reads_in_place_ || tile.outer.count == 1))
    return run(tile, ranks, {start, tile.along.out_stride, tile.outer.out_stride}, scratch);
  copy_box(select(tile, ranks, scratch).items, start,
           reversed_copy(tile.in_output(ranks.count).to_columns()), type_.bytes);
}

}  // namespace jitsort
