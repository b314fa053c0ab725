// Lines that are copied out into rows, a few at a time, and taken one by one.
#include <new>

#include "kernels/axis/axis.hpp"
#include "kernels/select/select.hpp"
#include "kernels/top_k/running_top_k.hpp"
#include "kernels/top_k/when_to_stream.hpp"

namespace jitsort {
namespace {

// A tile's copies, and a row of results for each of its lines.
class RowWindow {
 public:
  RowWindow(const LineSelection& selection, size_t lines, size_t length, ScratchCutter& scratch)
      : selection_(selection),
        length_(length),
        rows_(scratch.cut(lines * length * bytes_)),
        items_(selection.out != nullptr ? scratch.cut(lines * count_ * bytes_) : nullptr),
        indices_{selection.has_indices() ? scratch.cut(lines * count_ * selection.indices.bytes())
                                         : nullptr,
                 selection.indices.is_wide} {}

  // Copies up to `length` items of each line, from item `first` on. Returns how many.
  size_t load(LineTile tile, size_t first = 0) {
    loaded_ = tile.along.count = std::min(length_, tile.along.count - first);
    copy_box(selection_.item_at(tile.start + ptrdiff_t(first) * tile.along.stride), rows_,
             tile.to_rows(), bytes_);
    return loaded_;
  }
  [[nodiscard]] std::byte* row(size_t line) const { return rows_ + line * loaded_ * bytes_; }

  // Each is null where the call has no such output.
  [[nodiscard]] std::byte* items_of(size_t line) const {
    return items_ != nullptr ? items_ + line * count_ * bytes_ : nullptr;
  }
  [[nodiscard]] Indices indices_of(size_t line) const {
    return selection_.has_indices() ? indices_ + line * count_ : indices_;
  }

  void store(const LineTile& tile) const {
    const Box box = tile.from_rows(count_);
    if (items_ != nullptr) copy_box(items_, selection_.out_at(tile.out_start), box, bytes_);
    if (selection_.has_indices())
      copy_box(indices_.data, (selection_.indices + tile.out_start).data, box, indices_.bytes());
  }

 private:
  const LineSelection& selection_;
  size_t bytes_ = selection_.layout.stride;
  size_t count_ = selection_.ranks.count;
  size_t length_;
  size_t loaded_ = 0;
  std::byte* rows_;
  std::byte* items_;
  Indices indices_;
};

// Calls use(tile, window, rest), where `rest` has so many bytes.
template <class Use>
void for_each_window(const LineSelection& selection, size_t most_lines, size_t length,
                     size_t rest_bytes, Use use) {
  ScratchCutter counter;
  const RowWindow counted(selection, most_lines, length, counter);
  selection.lines.for_each_tile(most_lines, selection.workers, counter.used() + rest_bytes,
                                [&](const LineTile& tile, std::byte* memory) {
                                  ScratchCutter scratch(memory);
                                  RowWindow window(selection, most_lines, length, scratch);
                                  use(tile, window, scratch.cut(rest_bytes));
                                  window.store(tile);
                                });
}

// Each line of a tile has a top-k, which gets the line piece by piece.
void stream_lines(const LineSelection& selection, TopKRequest request) {
  static_assert(std::is_trivially_destructible_v<RunningTopK>);
  constexpr size_t kLeastPiece = 1040;  // no power of two, or the copies would share a cache set
  constexpr size_t kPiecePerRank = 16;
  const size_t n = selection.lines.length();
  const size_t piece = request.longest_chunk = std::min(n, kLeastPiece + kPiecePerRank * request.k);
  const size_t own_bytes = padded_bytes(sizeof(RunningTopK), 1);
  const size_t each = own_bytes + RunningTopK::scratch_bytes(request);
  const size_t most_lines = selection.lines.lines_for_window(piece * request.type.bytes + each);
  const auto stream = [&](const LineTile& tile, RowWindow& window, std::byte* tops) {
    for (size_t i = 0; i < tile.lines(); ++i)
      new (tops + i * each) RunningTopK(request, selection.finder, tops + i * each + own_bytes);
    const auto top_of = [&](size_t line) {
      return std::launder(reinterpret_cast<RunningTopK*>(tops + line * each));
    };
    for (size_t first = 0; first < n; first += piece) {
      const size_t count = window.load(tile, first);
      for (size_t i = 0; i < tile.lines(); ++i) top_of(i)->add(window.row(i), count, first);
    }
    for (size_t i = 0; i < tile.lines(); ++i)
      top_of(i)->finish(window.items_of(i), window.indices_of(i), selection.ranks.first);
  };
  for_each_window(selection, most_lines, piece, most_lines * each, stream);
}

void select_from_whole_lines(const LineSelection& selection) {
  const KeyLayout& layout = selection.layout;
  const size_t n = selection.lines.length();
  const Ranks ranks = selection.ranks;
  const size_t order_bytes = padded_bytes(n, 8);
  const auto order_line = [&](size_t i, const RowWindow& window, std::byte* rest) {
    auto* const order = reinterpret_cast<uint64_t*>(rest);
    Orderer(layout, selection.finder, rest + order_bytes).argsort(window.row(i), n, {order, true});
    window.indices_of(i).visit(
        [&](auto* to) { std::copy_n(order + ranks.first, ranks.count, to); });
    if (selection.out == nullptr) return;
    gather_by_index(window.items_of(i), window.row(i), order + ranks.first, ranks.count,
                    layout.stride);
  };
  const auto select_in_line = [&](size_t i, const RowWindow& window) {
    sort_ranks(layout.type, window.row(i), n, ranks, selection.source());
    std::memcpy(window.items_of(i), window.row(i) + ranks.first * layout.stride,
                ranks.count * layout.stride);
  };
  for_each_window(selection, selection.lines.lines_for_window(n * layout.stride), n,
                  selection.has_indices() ? order_bytes + Orderer::bytes_to_argsort(layout, n) : 0,
                  [&](const LineTile& tile, RowWindow& window, std::byte* rest) {
                    window.load(tile);
                    for (size_t i = 0; i < tile.lines(); ++i)
                      selection.has_indices() ? order_line(i, window, rest)
                                              : select_in_line(i, window);
                  });
}

}  // namespace

void select_from_copies(const LineSelection& selection) {
  const TopKRequest request{.type = selection.layout.type,
                            .direction = selection.layout.direction,
                            .k = selection.ranks.end(),
                            .has_indices = selection.has_indices(),
                            .longest_chunk = selection.lines.length()};
  streaming_pays(request) ? stream_lines(selection, request) : select_from_whole_lines(selection);
}

}  // namespace jitsort
