#include "kernels/axis/lane_selector.hpp"

#include "kernels/axis/column_ranks.hpp"
#include "kernels/axis/order_columns.hpp"
#include "kernels/axis/select_columns.hpp"
#include "kernels/sort/byte_keys.hpp"
#include "kernels/stable/ordering.hpp"

namespace jitsort {
namespace {

const Operation& operation_for(LaneSelector::Gives gives) {
  return gives == LaneSelector::Gives::items ? SelectColumns::kOperation : OrderColumns::kOperation;
}

bool can_share_vectors(const ItemLayout& type, const Lines& lines) {
  constexpr size_t kFewestLines = 8;
  return type.form != Form::split && lines.length() >= 2 && lines.count() >= kFewestLines;
}

}  // namespace

bool LaneSelector::takes_for_items(const ItemLayout& type, const Lines& lines) {
  return can_share_vectors(type, lines) && !type.is_pair() && lines.length() <= kMostLaneRows;
}

bool LaneSelector::takes_for_indices(const ItemLayout& type, const Lines& lines, Ranks ranks) {
  return can_share_vectors(type, lines) && has_order_network(lines.length(), ranks);
}

LaneSelector::LaneSelector(const ItemLayout& type, Direction direction, const void* data,
                           const Lines& lines, Gives gives, size_t most_ranks,
                           const KernelFinder& finder)
    : layout_(KeyLayout::of_array(type, direction)),
      gives_(gives),
      source_(gives == Gives::items ? KernelSource{finder, type.served_by, direction}
                                    : layout_.source(finder)),
      data_(static_cast<const std::byte*>(data)),
      lane_bytes_(layout_of(source_.item).bytes),
      converts_(source_.item != type.id),
      reads_in_place_(lines.are_columns() && !converts_ && !lines.crowd_one_cache_set()) {
  // Crowded rows are copied in long pieces, to the second-level cache.
  const size_t tile_bytes = size_t{lines.crowd_one_cache_set() ? 256U : 16U} << 10;
  const size_t copied = reads_in_place_ ? 0 : lines.length();
  most_lines_ = lines.lines_for_vectors(tile_bytes, (1 + most_ranks + copied) * lane_bytes_);
  results_ = padded_bytes(most_lines_, lane_bytes_);
  columns_ = results_ + padded_bytes(most_lines_ * most_ranks, lane_bytes_);
  scratch_bytes_ = columns_ + most_lines_ * copied * (lane_bytes_ + (converts_ ? type.bytes : 0));
}

// Items that need converting first go behind the columns.
void LaneSelector::copy_to_columns(const LineTile& tile, std::byte* columns) const {
  const size_t items = tile.along.count * tile.lines();
  std::byte* const copy = converts_ ? columns + items * lane_bytes_ : columns;
  copy_box(data_ + tile.start * layout_.type.bytes, copy, tile.to_columns(), layout_.stride);
  if (!converts_) return;
  if (gives_ == Gives::indices) return encode_keys(layout_, copy, items, columns);
  std::copy_n(reinterpret_cast<int8_t*>(copy), items, reinterpret_cast<int16_t*>(columns));
}

void LaneSelector::run(const LineTile& tile, Ranks ranks, Target target, std::byte* scratch) const {
  // The starters take several times as long as the kernel for these ranks, which therefore pays for
  // itself sooner than a sort's does. That for indices takes the lines one by one.
  const size_t weight_of_a_line = gives_ == Gives::items ? 4 : 24;
  const Operation& operation = operation_for(gives_);
  const size_t n = tile.along.count;
  const auto bytes = ptrdiff_t(lane_bytes_);
  ColumnRanksJob job{
      .row_bytes = tile.along.stride * bytes,
      .out = target.items,
      .out_row_bytes = target.rank_step * bytes,
      .nan_counts = scratch,
      .kernel = &source_.finder.find({&operation, source_.item, source_.direction, ranks}, n,
                                     weight_of_a_line * tile.lines()),
      .length = n,
      .ranks = ranks,
      .item = source_.item,
      .source = &source_};
  const std::byte* const start = data_ + tile.start * layout_.type.bytes;
  if (reads_in_place_) {
    for (ptrdiff_t i = 0; i < ptrdiff_t(tile.outer.count); ++i) {
      job.out = target.items + i * target.matrix_step * bytes;
      job.nan_counts = scratch + i * tile.across.count * bytes;
      run_on_columns(operation, start + i * tile.outer.stride * bytes, tile.across.count, job);
    }
    return;
  }
  std::byte* const columns = scratch + columns_;
  copy_to_columns(tile, columns);
  job.row_bytes = ptrdiff_t(tile.lines()) * bytes;
  // While the kernel works on the copy, it can fetch the next tile, if that is as large.
  const uintptr_t next_tile = reinterpret_cast<uintptr_t>(start) + n * job.row_bytes;
  job.prefetch_bytes = tile.is_dense() && !converts_
                           ? ptrdiff_t(next_tile - reinterpret_cast<uintptr_t>(columns))
                           : 0;
  run_on_columns(operation, columns, tile.lines(), job);
}

LaneSelector::Result LaneSelector::select(const LineTile& tile, Ranks ranks,
                                          std::byte* scratch) const {
  std::byte* const results = scratch + results_;
  run(tile, ranks, {results, ptrdiff_t(tile.lines()), ptrdiff_t(tile.across.count)}, scratch);
  if (result_bytes() == lane_bytes_) return {results, scratch};
  Tile::narrow(reinterpret_cast<int16_t*>(results), ranks.count * tile.lines(),
               reinterpret_cast<int8_t*>(scratch + columns_));
  return {scratch + columns_, scratch};
}

void LaneSelector::select_to(void* out, const LineTile& tile, Ranks ranks,
                             std::byte* scratch) const {
  std::byte* const start =
      static_cast<std::byte*>(out) + tile.out_start * ptrdiff_t(result_bytes());
  if (result_bytes() == lane_bytes_ && tile.across.out_stride == 1 &&
      (reads_in_place_ || tile.outer.count == 1))
    return run(tile, ranks, {start, tile.along.out_stride, tile.outer.out_stride}, scratch);
  copy_box(select(tile, ranks, scratch).ranks, start, tile.from_columns(ranks.count),
           result_bytes());
}

}  // namespace jitsort
