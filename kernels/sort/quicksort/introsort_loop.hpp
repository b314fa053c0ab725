// Introsort on any random-access iterator. The caller's `passes` have:
//   shape
//   partition(items, n, limit), which returns how many items have an ordinal of at most `limit`
//   is_sorted(items, n)
//   finish_unless_split_pays(items, n), which is true for fewer than kPivotSamples items
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <optional>

#include "kernels/model/key_order.hpp"
#include "kernels/sort/simple_sorts.hpp"

namespace jitsort {

inline constexpr size_t kPivotSamples = 27;

// One sample from each 27th of the array, at an offset that no period in the keys lines up with.
constexpr size_t pivot_sample_position(size_t sample, size_t n) {
  const size_t stride = n / kPivotSamples;
  const uint64_t fraction = (n + sample) * (n + sample) * 0x9e3779b97f4a7c15 >> 48;
  return sample * stride + (stride * fraction >> 16);
}

struct Sample {
  uint64_t lowest;
  uint64_t pivot;  // the median of medians of medians
  uint64_t highest;
};

// n >= kPivotSamples.
template <class S, class Iterator>
Sample sample_ordinals(Iterator items, size_t n, S shape) {
  std::array<typename S::Key, kPivotSamples> ordinals;
  for (size_t i = 0; i < kPivotSamples; ++i)
    ordinals[i] = shape.ordinal_of(items[pivot_sample_position(i, n)]);
  // Arithmetic, because compilers turn chains of min and max into branches.
  using Key = typename S::Key;
  const auto order = [](Key& low, Key& high) {
    const auto difference = static_cast<Key>((low ^ high) & -Key{high < low});
    low ^= difference;
    high ^= difference;
  };
  Key lowest = ordinals[0];
  Key highest = ordinals[0];
  for (size_t third = kPivotSamples / 3; third != 0; third /= 3) {
    for (size_t i = 0; i < third; ++i) {
      Key low = ordinals[i + third];
      Key high = ordinals[i + 2 * third];
      order(low, high);
      order(low, ordinals[i]);
      order(ordinals[i], high);
      order(lowest, low);
      order(high, highest);
    }
  }
  return {lowest, ordinals[0], highest};
}

// Lomuto's scheme without a branch. Returns how many items go left; the first `known_right` do not.
template <class Iterator, class GoesLeft>
size_t partition_without_branches(Iterator items, size_t n, GoesLeft goes_left,
                                  size_t known_right = 0) {
  size_t left = 0;
  for (size_t i = known_right; i < n; ++i) {
    const auto item = items[i];
    items[i] = items[left];
    items[left] = item;
    left += goes_left(item) ? 1 : 0;
  }
  return left;
}

template <class S>
auto ordinals_at_most(typename S::Key limit, S shape) {
  return [=](const typename S::Rec& item) { return shape.ordinal_of(item) <= limit; };
}

// Items still to be sorted, and what is known of them.
struct Piece {
  size_t first = 0;
  size_t n = 0;
  uint64_t lowest = 0;  // bounds on their ordinals
  uint64_t highest = 0;
  unsigned levels_left = 0;

  // The margin over log2(n) levels is wide, because setting equal keys aside takes levels too.
  static Piece whole(size_t n, unsigned key_bytes) {
    return {0, n, 0, all_ones(key_bytes), 2 * static_cast<unsigned>(std::bit_width(n))};
  }
  [[nodiscard]] bool is_done() const { return n < 2 || lowest == highest; }

  // After a partition that put `left` items, those that have an ordinal of at most `limit`, first.
  [[nodiscard]] std::array<Piece, 2> split(uint64_t limit, size_t left) const {
    return {{{first, left, lowest, limit, levels_left - 1},
             {first + left, n - left, limit + 1, highest, levels_left - 1}}};
  }
};

// Copies of the pivot go left, unless nothing is likely to lie right of them.
// Where they end up alone they are done: their bounds meet, or a scan finds them in order.
constexpr uint64_t limit_for(const Sample& sample, const Piece& piece) {
  const auto [lowest, pivot, highest] = sample;
  const bool goes_right = pivot == piece.highest || (pivot == highest && lowest < pivot);
  return goes_right ? pivot - 1 : pivot;
}

// Returns nothing for a piece that is in order.
template <class Iterator, class Passes>
std::optional<uint64_t> choose_limit(Iterator items, Piece piece, const Passes& passes) {
  const Sample sample = sample_ordinals(items + piece.first, piece.n, passes.shape);
  if (sample.lowest == sample.highest && passes.is_sorted(items + piece.first, piece.n))
    return std::nullopt;
  return limit_for(sample, piece);
}

template <class Iterator, class Passes>
void introsort_loop(Iterator items, Piece piece, const Passes& passes) {
  while (!piece.is_done()) {
    const Iterator start = items + piece.first;
    if (passes.finish_unless_split_pays(start, piece.n)) return;
    if (piece.levels_left == 0) return heap_sort(start, piece.n, passes.shape);
    const std::optional<uint64_t> limit = choose_limit(items, piece, passes);
    if (!limit) return;
    auto [smaller, larger] = piece.split(*limit, passes.partition(start, piece.n, *limit));
    if (larger.n < smaller.n) std::swap(smaller, larger);
    introsort_loop(items, smaller, passes);
    piece = larger;
  }
}

}  // namespace jitsort
