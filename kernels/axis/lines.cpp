#include "kernels/axis/lines.hpp"

#include <algorithm>
#include <utility>

namespace jitsort {
namespace {

constexpr size_t kCacheLineBytes = 64;  // and the widest vector

bool continues(const Dimension& inner, const Dimension& outer) {
  const auto count = ptrdiff_t(inner.count);
  return outer.stride == count * inner.stride && outer.out_stride == count * inner.out_stride;
}

// Moves the tile to piece `index` of one of its dimensions.
void take_piece(LineTile& tile, Dimension& dimension, size_t index, size_t piece) {
  const size_t first = index * piece;
  tile.start += ptrdiff_t(first) * dimension.stride;
  tile.out_start += ptrdiff_t(first) * dimension.out_stride;
  dimension.count = std::min(piece, dimension.count - first);
}

}  // namespace

Lines::Lines(Dimension along, std::span<const Dimension> others, size_t item_bytes)
    : item_bytes_(item_bytes), first_{.along = along} {
  if (along.count == 1) first_.along.stride = 1;
  size_t kept = 0;
  for (const auto [count, stride, out_stride] : others) {
    count_ *= count;
    if (count == 1) continue;
    const ptrdiff_t sign = stride < 0 ? -1 : 1;
    const ptrdiff_t nearest = stride < 0 ? ptrdiff_t(count - 1) : 0;
    first_.start += nearest * stride;
    first_.out_start += nearest * out_stride;
    rest_[kept++] = {count, sign * stride, sign * out_stride};
  }
  // A stride of 0 goes last.
  std::sort(rest_.begin(), rest_.begin() + kept, [](const Dimension& a, const Dimension& b) {
    return size_t(a.stride - 1) < size_t(b.stride - 1);
  });
  size_t joined = 0;
  for (const Dimension dimension : std::span(rest_).first(kept)) {
    if (joined != 0 && continues(rest_[joined - 1], dimension)) {
      rest_[joined - 1].count *= dimension.count;
    } else {
      rest_[joined++] = dimension;
    }
  }
  // Two short dimensions would make tiny tiles, so the longest of the others takes the second's
  // place.
  if (joined > 2 && rest_[0].count * rest_[1].count * item_bytes < 8 * kCacheLineBytes) {
    auto* const longest =
        std::ranges::max_element(rest_.begin() + 1, rest_.begin() + joined, {}, &Dimension::count);
    std::rotate(rest_.begin() + 1, longest, longest + 1);
  }
  if (joined > 0) first_.across = rest_[0];
  if (joined > 1) first_.outer = rest_[1];
  rest_count_ = std::max<size_t>(joined, 2) - 2;
  std::copy_n(rest_.begin() + 2, rest_count_, rest_.begin());

  // A few lines side by side fill no vector, so the lanes go to the next dimension.
  keeps_outer_whole_ = first_.across.count * item_bytes < kCacheLineBytes &&
                       first_.outer.count > first_.across.count;
  if (keeps_outer_whole_) std::swap(first_.across, first_.outer);
}

bool Lines::are_columns() const {
  return first_.across.stride == 1 && first_.across.count * item_bytes_ >= kCacheLineBytes;
}

bool Lines::crowd_one_cache_set() const {
  constexpr size_t kMostUncrowded = 32;
  constexpr size_t kPageBytes = 4096;
  return are_columns() && length() > kMostUncrowded &&
         size_t(first_.along.stride) * item_bytes_ % kPageBytes == 0;
}

bool Lines::are_plain_rows(size_t out_length) const {
  return are_rows() && first_.across.count == count_ && first_.out_start == 0 &&
         (count_ == 1 || first_.across.out_stride == ptrdiff_t(out_length));
}

size_t Lines::lines_for_vectors(size_t budget, size_t line_bytes) const {
  const size_t unit = kCacheLineBytes / item_bytes_ * (keeps_outer_whole_ ? first_.outer.count : 1);
  return std::min((budget / line_bytes / unit | 1) * unit, count_);
}

size_t Lines::lines_for_window(size_t line_bytes) const {
  constexpr size_t kRowsBytes = size_t{16} << 10;
  // Lines that lie side by side share cache lines, which are best fetched only once.
  constexpr size_t kColumnsBytes = size_t{1} << 20;
  const size_t side_by_side =
      are_rows() ? 1 : std::min(4 * kCacheLineBytes / item_bytes_, kColumnsBytes / line_bytes);
  return std::clamp<size_t>(std::max(kRowsBytes / line_bytes, side_by_side), 1, count_);
}

Lines::Tiling Lines::tiling_for(size_t most_lines) const {
  const size_t least_outer = keeps_outer_whole_ ? std::min(first_.outer.count, most_lines) : 1;
  const size_t across = std::min(first_.across.count, most_lines / least_outer);
  const size_t outer = std::min(first_.outer.count, most_lines / across);
  const size_t across_tiles = (first_.across.count - 1) / across + 1;
  const size_t outer_tiles = (first_.outer.count - 1) / outer + 1;
  return {across, outer, across_tiles, outer_tiles,
          across_tiles * outer_tiles * (count_ / first_.lines())};
}

LineTile Lines::tile_at(const Tiling& tiling, size_t index) const {
  LineTile tile = first_;
  const auto next_digit = [&](size_t base) {
    return base == 1 ? 0 : std::exchange(index, index / base) % base;
  };
  take_piece(tile, tile.across, next_digit(tiling.across_tiles), tiling.across);
  take_piece(tile, tile.outer, next_digit(tiling.outer_tiles), tiling.outer);
  for (Dimension dimension : std::span(rest_).first(rest_count_))
    take_piece(tile, dimension, next_digit(dimension.count), 1);
  return tile;
}

}  // namespace jitsort
