// Selection and argsort along an axis: the choice of method, and lines that share vectors.
#include "kernels/axis/axis.hpp"
#include "kernels/axis/lane_selector.hpp"
#include "kernels/select/rows.hpp"
#include "kernels/select/with_indices.hpp"
#include "kernels/stable/gather.hpp"
#include "kernels/stable/stable.hpp"

namespace jitsort {
namespace {

// Writes the items whose indices a tile's kernel has found.
template <class Index>
void pick_items(const LineSelection& selection, const LineTile& tile, const Index* found,
                std::byte* spare) {
  const size_t bytes = selection.layout.stride;
  std::byte* to = spare;
  for (size_t rank = 0; rank < selection.ranks.count; ++rank) {
    for (ptrdiff_t o = 0; o < ptrdiff_t(tile.outer.count); ++o) {
      const std::byte* const first = selection.item_at(tile.start + o * tile.outer.stride);
      gather(to, tile.across.count, bytes,
             [=, across = tile.across.stride, along = tile.along.stride](size_t i, size_t size) {
               return first +
                      (ptrdiff_t(i) * across + ptrdiff_t(found[i]) * along) * ptrdiff_t(size);
             });
      to += tile.across.count * bytes;
      found += tile.across.count;
    }
  }
  copy_box(spare, selection.out_at(tile.out_start), tile.from_columns(selection.ranks.count),
           bytes);
}

void order_in_lanes(const LineSelection& selection) {
  const auto& [layout, data, lines, ranks, out, indices, finder, workers] = selection;
  const LaneSelector selector(layout.type, layout.direction, data, lines,
                              LaneSelector::Gives::indices, ranks.count, finder);
  const size_t spare_bytes =
      padded_bytes(selector.most_lines() * ranks.count, std::max<size_t>(layout.stride, 8));
  const auto order = [&selection, &selector, spare_bytes](const LineTile& tile, std::byte* spare) {
    const Indices to = selection.indices;
    if (selection.out == nullptr && to.bytes() == selector.result_bytes())
      return selector.select_to(to.data, tile, selection.ranks, spare + spare_bytes);
    const std::byte* const result =
        selector.select(tile, selection.ranks, spare + spare_bytes).ranks;
    Indices{const_cast<std::byte*>(result), selector.result_bytes() == 8}.visit([&](auto* found) {
      Indices{spare, to.is_wide}.visit([&](auto* resized) {
        std::copy_n(found, selection.ranks.count * tile.lines(), resized);
      });
      copy_box(spare, (to + tile.out_start).data, tile.from_columns(selection.ranks.count),
               to.bytes());
      if (selection.out != nullptr) pick_items(selection, tile, found, spare);
    });
  };
  lines.for_each_tile(selector.most_lines(), workers, spare_bytes + selector.scratch_bytes(),
                      order);
}

void select_in_lanes(const LineSelection& selection) {
  const LaneSelector selector(selection.layout.type, selection.layout.direction, selection.data,
                              selection.lines, LaneSelector::Gives::items, selection.ranks.count,
                              selection.finder);
  selection.lines.for_each_tile(selector.most_lines(), selection.workers, selector.scratch_bytes(),
                                [&](const LineTile& tile, std::byte* scratch) {
                                  selector.select_to(selection.out, tile, selection.ranks, scratch);
                                });
}

void select_from_plain_rows(const LineSelection& selection) {
  const auto& [layout, data, lines, ranks, out, indices, finder, workers] = selection;
  const Arrays rows = lines.as_rows();
  if (!selection.has_indices())
    return select_from_rows(layout.type, data, rows, ranks, out, selection.source(), workers);
  if (ranks.count != lines.length() || out != nullptr) {
    return select_with_indices({layout.type, layout.direction, layout.stride, false}, data, rows,
                               ranks, out, indices, finder, workers);
  }
  lines.count() == 1 ? argsort(layout, data, lines.length(), indices, finder)
                     : argsort_each(layout, data, rows, indices, finder, workers);
}

}  // namespace

void select_from_lines(const LineSelection& selection) {
  const Lines& lines = selection.lines;
  const ItemLayout& type = selection.layout.type;
  const bool are_plain_rows = lines.are_plain_rows(selection.ranks.count);
  if (!selection.has_indices() && LaneSelector::takes_for_items(type, lines))
    return select_in_lanes(selection);
  // Rows have an argsort and a top-k of their own. A pruned network beats those on short rows, once
  // there are enough to pay for it. Rows that start one item apart are columns too.
  constexpr size_t kFewestRowsForANetwork = 256;
  constexpr size_t kLongestRowForANetwork = 64;
  const bool suits_lanes =
      !are_plain_rows || lines.are_columns() ||
      (lines.count() >= kFewestRowsForANetwork && lines.length() <= kLongestRowForANetwork &&
       2 * selection.ranks.count <= lines.length());
  if (selection.has_indices() && suits_lanes &&
      LaneSelector::takes_for_indices(type, lines, selection.ranks))
    return order_in_lanes(selection);
  are_plain_rows ? select_from_plain_rows(selection) : select_from_copies(selection);
}

}  // namespace jitsort
