// Introsort on any random-access iterator. The caller supplies the partitioning and the base case.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>

#include "kernels/key_order.hpp"
#include "kernels/portable/simple_sorts.hpp"

namespace jitsort {

inline constexpr size_t kPivotSamples = 27;

// One sample from each 27th of the array, at an offset that no period in the keys lines up with.
constexpr size_t pivot_sample_position(size_t sample, size_t n) {
  const size_t stride = n / kPivotSamples;
  const uint64_t fraction = (n + sample) * (n + sample) * 0x9e3779b97f4a7c15 >> 48;
  return sample * stride + (stride * fraction >> 16);
}

// The median of medians of medians of the samples. n >= kPivotSamples.
template <class S, class Iterator>
typename S::Key pivot_rank(Iterator items, size_t n, S shape) {
  std::array<typename S::Key, kPivotSamples> ranks;
  for (size_t i = 0; i < kPivotSamples; ++i)
    ranks[i] = shape.rank_of(items[pivot_sample_position(i, n)]);
  for (size_t third = kPivotSamples / 3; third != 0; third /= 3) {
    for (size_t i = 0; i < third; ++i) {
      const auto low = std::min(ranks[i], ranks[i + third]);
      const auto high = std::max(ranks[i], ranks[i + third]);
      ranks[i] = std::max(low, std::min(high, ranks[i + 2 * third]));
    }
  }
  return ranks[0];
}

// Lomuto's scheme without a branch. Returns how many items rank at most `limit`.
template <class S, class Iterator>
size_t partition_by_rank(Iterator items, size_t n, typename S::Key limit, S shape) {
  size_t left = 0;
  for (size_t i = 0; i < n; ++i) {
    const auto item = items[i];
    items[i] = items[left];
    items[left] = item;
    left += shape.rank_of(item) <= limit ? 1 : 0;
  }
  return left;
}

// Items still to be sorted, and what is known of them.
struct Piece {
  size_t first = 0;
  size_t n = 0;
  uint64_t lowest = 0;  // bounds on their ranks
  uint64_t highest = 0;
  unsigned levels_left = 0;

  // The margin over log2(n) levels is wide, because setting equal keys aside takes levels too.
  static Piece whole(size_t n, unsigned key_bytes) {
    return {0, n, 0, all_ones(key_bytes), 2 * static_cast<unsigned>(std::bit_width(n))};
  }
  [[nodiscard]] bool is_done() const { return n < 2 || lowest == highest; }
};

// partition(items, n, limit) is as partition_by_rank. A pivot that is the highest rank possible
// goes right, where its copies then form a piece that is done.
template <class S, class Iterator, class Partition>
std::array<Piece, 2> split_piece(Iterator items, Piece piece, S shape, const Partition& partition) {
  const uint64_t pivot = pivot_rank(items + piece.first, piece.n, shape);
  const uint64_t limit = pivot == piece.highest ? pivot - 1 : pivot;
  const size_t left = partition(items + piece.first, piece.n, static_cast<typename S::Key>(limit));
  return {{{piece.first, left, piece.lowest, limit, piece.levels_left - 1},
           {piece.first + left, piece.n - left, limit + 1, piece.highest, piece.levels_left - 1}}};
}

// Calls finish(items, n) for pieces of 2 to base_limit >= kPivotSamples items.
template <class S, class Iterator, class Partition, class Finish>
void introsort_loop(Iterator items, Piece piece, S shape, size_t base_limit,
                    const Partition& partition, const Finish& finish) {
  while (!piece.is_done()) {
    if (piece.n <= base_limit) return finish(items + piece.first, piece.n);
    if (piece.levels_left == 0) return heap_sort(items + piece.first, piece.n, shape);
    auto [smaller, larger] = split_piece(items, piece, shape, partition);
    if (larger.n < smaller.n) std::swap(smaller, larger);
    introsort_loop(items, smaller, shape, base_limit, partition, finish);
    piece = larger;
  }
}

}  // namespace jitsort
