// Introsort on any random-access iterator, down to a base case that the caller supplies.
#pragma once

#include <algorithm>
#include <bit>

#include "kernels/portable/simple_sorts.hpp"

namespace jitsort {

template <class S, class Iterator>
typename S::Key ninther_rank(Iterator items, size_t n, S shape) {
  using Key = typename S::Key;
  const auto median = [](Key a, Key b, Key c) {
    return std::max(std::min(a, b), std::min(std::max(a, b), c));
  };
  const size_t step = n / 9;
  const auto median_at = [&](size_t first) {
    const Iterator at = items + (first * step + step / 2);
    return median(shape.rank_of(at[0]), shape.rank_of(at[3 * step]), shape.rank_of(at[6 * step]));
  };
  return median(median_at(0), median_at(1), median_at(2));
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

// Calls finish(items, n) for pieces of 2 to base_limit >= 9 items.
template <class S, class Iterator, class Finish>
void scalar_introsort(Iterator items, size_t n, S shape, size_t base_limit, const Finish& finish,
                      unsigned levels_left) {
  while (n > base_limit) {
    if (levels_left-- == 0) return heap_sort(items, n, shape);
    const auto pivot = ninther_rank(items, n, shape);
    const size_t left = partition_by_rank(items, n, pivot, shape);
    if (left == n) {
      // The pivot is the last key, so its copies can be set aside for good.
      n = pivot == 0 ? 0
                     : partition_by_rank(items, n, static_cast<typename S::Key>(pivot - 1), shape);
    } else {
      scalar_introsort(items + left, n - left, shape, base_limit, finish, levels_left);
      n = left;
    }
  }
  if (n > 1) finish(items, n);
}

template <class S, class Iterator, class Finish>
void scalar_introsort(Iterator items, size_t n, S shape, size_t base_limit, const Finish& finish) {
  scalar_introsort(items, n, shape, base_limit, finish, 2 * std::bit_width(n));
}

}  // namespace jitsort
