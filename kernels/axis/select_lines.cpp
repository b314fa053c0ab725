// Argsort, and selection with indices, along an axis.
#include "kernels/axis/axis.hpp"
#include "kernels/axis/lane_selector.hpp"
#include "kernels/select/with_indices.hpp"
#include "kernels/stable/gather.hpp"
#include "kernels/stable/stable.hpp"

namespace jitsort {
namespace {

struct OrderRequest {
  const KeyLayout layout;
  const std::byte* data;
  const Lines& lines;
  Ranks ranks;
  std::byte* out;  // may be null
  Indices indices;
  const KernelFinder& finder;
  const Workers& workers;

  [[nodiscard]] const std::byte* item_at(ptrdiff_t item) const {
    return data + item * layout.type.bytes;
  }
  [[nodiscard]] std::byte* out_at(ptrdiff_t item) const { return out + item * layout.type.bytes; }
};

// Writes the items whose indices a tile's kernel has found.
template <class Index>
void pick_items(const OrderRequest& request, const LineTile& tile, const Index* found,
                std::byte* spare) {
  const size_t bytes = request.layout.stride;
  std::byte* to = spare;
  for (size_t rank = 0; rank < request.ranks.count; ++rank) {
    for (ptrdiff_t o = 0; o < ptrdiff_t(tile.outer.count); ++o) {
      const std::byte* const first = request.item_at(tile.start + o * tile.outer.stride);
      gather(to, tile.across.count, bytes,
             [=, across = tile.across.stride, along = tile.along.stride](size_t i, size_t size) {
               return first +
                      (ptrdiff_t(i) * across + ptrdiff_t(found[i]) * along) * ptrdiff_t(size);
             });
      to += tile.across.count * bytes;
      found += tile.across.count;
    }
  }
  copy_box(spare, request.out_at(tile.out_start), tile.from_columns(request.ranks.count), bytes);
}

void order_in_lanes(const OrderRequest& request) {
  const auto& [layout, data, lines, ranks, out, indices, finder, workers] = request;
  const LaneSelector selector(layout.type, layout.direction, data, lines,
                              LaneSelector::Gives::indices, ranks.count, finder);
  const size_t spare_bytes =
      padded_bytes(selector.most_lines() * ranks.count, std::max<size_t>(layout.stride, 8));
  const auto order = [&request, &selector, spare_bytes](const LineTile& tile, std::byte* spare) {
    const Indices to = request.indices;
    if (request.out == nullptr && to.bytes() == selector.result_bytes())
      return selector.select_to(to.data, tile, request.ranks, spare + spare_bytes);
    const std::byte* const result = selector.select(tile, request.ranks, spare + spare_bytes).ranks;
    Indices{const_cast<std::byte*>(result), selector.result_bytes() == 8}.visit([&](auto* found) {
      Indices{spare, to.is_wide}.visit(
          [&](auto* resized) { std::copy_n(found, request.ranks.count * tile.lines(), resized); });
      copy_box(spare, (to + tile.out_start).data, tile.from_columns(request.ranks.count),
               to.bytes());
      if (request.out != nullptr) pick_items(request, tile, found, spare);
    });
  };
  lines.for_each_tile(selector.most_lines(), workers, spare_bytes + selector.scratch_bytes(),
                      order);
}

void order_copies(const OrderRequest& request) {
  const size_t n = request.lines.length();
  const size_t count = request.ranks.count;
  const size_t bytes = request.layout.stride;
  const size_t most_lines = request.lines.lines_for_window(n * bytes);
  // The scratch memory starts with the copies.
  const size_t found_at = padded_bytes(most_lines * n, bytes);
  const size_t picked_at = found_at + padded_bytes(most_lines * count, request.indices.bytes());
  const size_t rest_at =
      picked_at + (request.out != nullptr ? padded_bytes(most_lines * count, bytes) : 0);
  const auto order = [&](const LineTile& tile, std::byte* scratch) {
    copy_box(request.item_at(tile.start), scratch, tile.to_rows(), bytes);
    const Indices found{scratch + found_at, request.indices.is_wide};
    auto* const whole = reinterpret_cast<uint64_t*>(scratch + rest_at);
    const Orderer orderer(request.layout, request.finder, scratch + rest_at + padded_bytes(n, 8));
    for (size_t line = 0; line < tile.lines(); ++line) {
      const std::byte* const row = scratch + line * n * bytes;
      orderer.argsort(row, n, {whole, true});
      const uint64_t* const positions = whole + request.ranks.first;
      (found + line * count).visit([&](auto* to) { std::copy_n(positions, count, to); });
      if (request.out != nullptr)
        gather_by_index(scratch + picked_at + line * count * bytes, row, positions, count, bytes);
    }
    const Box box = tile.from_rows(count);
    copy_box(found.data, (request.indices + tile.out_start).data, box, found.bytes());
    if (request.out != nullptr)
      copy_box(scratch + picked_at, request.out_at(tile.out_start), box, bytes);
  };
  request.lines.for_each_tile(
      most_lines, request.workers,
      rest_at + padded_bytes(n, 8) + Orderer::bytes_to_argsort(request.layout, n), order);
}

void order_plain_rows(const OrderRequest& request) {
  const auto& [layout, data, lines, ranks, out, indices, finder, workers] = request;
  const Arrays rows = lines.as_rows();
  if (ranks.count != lines.length() || out != nullptr) {
    return select_with_indices({layout.type, layout.direction, layout.stride, false}, data, rows,
                               ranks, out, indices, finder, workers);
  }
  lines.count() == 1 ? argsort(layout, data, lines.length(), indices, finder)
                     : argsort_each(layout, data, rows, indices, finder, workers);
}

}  // namespace

void select_from_lines_with_indices(const ItemLayout& type, Direction direction, const void* data,
                                    const Lines& lines, Ranks ranks, void* out, Indices indices,
                                    const KernelFinder& finder, const Workers& workers) {
  const OrderRequest request{KeyLayout::of_array(type, direction),
                             static_cast<const std::byte*>(data),
                             lines,
                             ranks,
                             static_cast<std::byte*>(out),
                             indices,
                             finder,
                             workers};
  const bool are_plain_rows = lines.are_plain_rows(ranks.count);
  // Rows that start one item apart are columns too.
  if ((!are_plain_rows || lines.are_columns()) &&
      LaneSelector::takes(type, lines, LaneSelector::Gives::indices))
    return order_in_lanes(request);
  are_plain_rows ? order_plain_rows(request) : order_copies(request);
}

}  // namespace jitsort
