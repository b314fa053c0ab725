// Argsort, and selection with indices, along an axis.
#include "kernels/select/with_indices.hpp"

#include "kernels/axis/axis.hpp"
#include "kernels/stable/gather.hpp"
#include "kernels/stable/group_order.hpp"
#include "kernels/stable/stable.hpp"

namespace jitsort {
namespace {

class TileOrderer {
 public:
  static constexpr size_t kMostInLanes = ArrayGroup::kLongestArray;

  TileOrderer(const KeyLayout& layout, const void* data, const Lines& lines, Ranks ranks, void* out,
              Indices indices, const KernelFinder& finder)
      : layout_(layout),
        data_(static_cast<const std::byte*>(data)),
        n_(lines.length()),
        ranks_(ranks),
        out_(static_cast<std::byte*>(out)),
        indices_(indices),
        finder_(finder),
        shares_lanes_(n_ <= kMostInLanes && layout.type.form != Form::split &&
                      lines.count() >= kFewestInLanes),
        most_lines_(shares_lanes_ ? std::min(lines.lines_for_vectors(kMostTagBytes, 8 * n_),
                                             ArrayGroup::kMostItems / n_)
                                  : lines.lines_for_window(n_ * layout.stride)),
        found_(padded_bytes(most_lines_ * n_, layout.stride)),
        picked_(found_ + padded_bytes(most_lines_ * ranks.count, indices.bytes())),
        order_(picked_ +
               (out != nullptr ? padded_bytes(most_lines_ * ranks.count, layout.stride) : 0)),
        rest_(order_ + (shares_lanes_ ? padded_bytes(most_lines_ * n_, 4) : 0)) {}

  [[nodiscard]] size_t most_lines() const { return most_lines_; }
  [[nodiscard]] size_t scratch_bytes() const {
    const size_t for_one_line = padded_bytes(n_, 8) + Orderer::bytes_to_argsort(layout_, n_);
    return rest_ + std::max(for_one_line, shares_lanes_ ? 16 * most_lines_ * n_ : 0);
  }

  void order(const LineTile& tile, std::byte* scratch) const {
    const bool is_done = shares_lanes_ && order_as_columns(tile, scratch);
    if (!is_done) order_as_rows(tile, scratch);
    const LineTile target = tile.in_output(ranks_.count);
    const Box box = reversed_copy(is_done ? target.to_columns() : target.to_rows());
    copy_box(scratch + found_, (indices_ + target.start).data, box, indices_.bytes());
    if (out_ != nullptr)
      copy_box(scratch + picked_, out_ + target.start * layout_.type.bytes, box, layout_.stride);
  }

 private:
  static constexpr size_t kFewestInLanes = 4;
  static constexpr size_t kMostTagBytes = size_t{8} << 10;

  // Returns false if the tags cannot tell the keys apart.
  bool order_as_columns(const LineTile& tile, std::byte* scratch) const {
    const size_t lines = tile.lines();
    copy_box(data_ + tile.start * layout_.type.bytes, scratch, tile.to_columns(), layout_.stride);
    auto* const order = reinterpret_cast<uint32_t*>(scratch + order_);
    if (!argsort_columns(layout_, scratch, n_, lines, order, scratch + rest_, finder_))
      return false;
    const uint32_t* const positions = order + ranks_.first * lines;
    const size_t count = ranks_.count * lines;
    // A position's row is its quotient by the lines. Both are small enough for this to be exact.
    const uint64_t reciprocal = (uint64_t{1} << 31) / lines + 1;
    Indices{scratch + found_, indices_.is_wide}.visit([&]<class Index>(Index* found) {
      for (size_t i = 0; i < count; ++i)
        found[i] = static_cast<Index>(uint64_t{positions[i]} * uint32_t(reciprocal) >> 31);
    });
    if (out_ != nullptr)
      gather_by_index(scratch + picked_, scratch, positions, count, layout_.stride);
    return true;
  }

  void order_as_rows(const LineTile& tile, std::byte* scratch) const {
    const size_t bytes = layout_.stride;
    copy_box(data_ + tile.start * layout_.type.bytes, scratch, tile.to_rows(), bytes);
    auto* const order = reinterpret_cast<uint64_t*>(scratch + rest_);
    const Orderer orderer(layout_, finder_, scratch + rest_ + padded_bytes(n_, 8));
    for (size_t line = 0; line < tile.lines(); ++line) {
      const std::byte* const row = scratch + line * n_ * bytes;
      orderer.argsort(row, n_, {order, true});
      const uint64_t* const positions = order + ranks_.first;
      Indices{scratch + found_, indices_.is_wide}.visit(
          [&](auto* found) { std::copy_n(positions, ranks_.count, found + line * ranks_.count); });
      if (out_ == nullptr) continue;
      gather_by_index(scratch + picked_ + line * ranks_.count * bytes, row, positions, ranks_.count,
                      bytes);
    }
  }

  const KeyLayout& layout_;
  const std::byte* data_;
  size_t n_;
  Ranks ranks_;
  std::byte* out_;
  Indices indices_;
  const KernelFinder& finder_;
  bool shares_lanes_;
  size_t most_lines_;
  // Offsets in the scratch memory, which starts with a copy of the tile.
  size_t found_;
  size_t picked_;
  size_t order_;
  size_t rest_;
};

}  // namespace

void select_from_lines_with_indices(const ItemLayout& type, Direction direction, const void* data,
                                    const Lines& lines, Ranks ranks, void* out, Indices indices,
                                    const KernelFinder& finder, const Workers& workers) {
  const KeyLayout layout = KeyLayout::of_array(type, direction);
  if (lines.are_plain_rows(ranks.count) &&
      !(lines.are_columns() && lines.length() <= TileOrderer::kMostInLanes)) {
    const Arrays rows(lines.count(), lines.length(), lines.first_grid().across.stride);
    if (ranks.count != lines.length() || out != nullptr) {
      return select_with_indices({type, direction, type.bytes, false}, data, rows, ranks, out,
                                 indices, finder, workers);
    }
    return lines.count() == 1 ? argsort(layout, data, lines.length(), indices, finder)
                              : argsort_each(layout, data, rows, indices, finder, workers);
  }
  const TileOrderer orderer(layout, data, lines, ranks, out, indices, finder);
  lines.for_each_tile(
      orderer.most_lines(), workers, orderer.scratch_bytes(),
      [&](const LineTile& tile, std::byte* scratch) { orderer.order(tile, scratch); });
}

}  // namespace jitsort
