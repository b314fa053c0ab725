// Methods that need no memory. Include <jitsort/jitsort.hpp>. SPDX-License-Identifier: MIT
#pragma once

#include <jitsort/detail/moving.hpp>

namespace jitsort::detail {

// Selects by a comparator, and sorts at compile time or where scratch memory is refused. It only
// swaps, and no answer of `less` can lead it out of bounds.
template <class Iterator, class Less>
class InPlace {
 public:
  constexpr InPlace(Iterator first, Less less) : first_(first), less_(less) {}

  constexpr void sort(size_t n) {
    keep_smallest(0, n, n);
    for (; n > 1; --n) {
      swap(0, n - 1);
      sift_down(0, 0, n - 1);
    }
  }

  // Takes n log² n swaps, as std::stable_sort does without memory.
  constexpr void stable_sort(size_t start, size_t end) {
    if (end - start < 2) return;
    const size_t middle = start + (end - start) / 2;
    stable_sort(start, middle);
    stable_sort(middle, end);
    merge(start, middle, end);
  }

  // As std::nth_element, for k < n.
  constexpr void select(size_t n, size_t k) {
    // For so few, a heap is done after about one comparison an item.
    constexpr size_t kItemsForEachInHeap = 128;
    size_t start = 0;
    size_t end = n;
    // Fair pivots go through the items under four times.
    size_t budget = k < n / kItemsForEachInHeap ? 0 : 8 * n;
    while (end - start > 1) {
      if (budget < end - start) {
        keep_smallest(start, k + 1, end);
        return swap(start, k);
      }
      budget -= end - start;
      swap(start, pivot_of(start, end));
      // The item before the rest is an earlier pivot. If this one ties with it, none is smaller.
      if (start != 0 && !less(start - 1, start)) {
        start = partition(start, end, [&](size_t i) { return !less(start, i); }) + 1;
        if (k < start) return;
        continue;
      }
      const size_t pivot = partition(start, end, [&](size_t i) { return less(i, start); });
      if (pivot == k) return;
      if (k < pivot) end = pivot;
      if (k > pivot) start = pivot + 1;
    }
  }

 private:
  [[gnu::always_inline]] constexpr bool less(size_t a, size_t b) {
    return less_(*detail::advanced(first_, a), *detail::advanced(first_, b));
  }

  [[gnu::always_inline]] constexpr void swap(size_t a, size_t b) {
    if (kSwapsCheaply || a != b)
      detail::swap_items(detail::advanced(first_, a), detail::advanced(first_, b));
  }

  // ---- Heaps, with the largest item at `start` ----

  constexpr void sift_down(size_t start, size_t node, size_t size) {
    for (size_t child = 2 * node + 1; child < size; node = child, child = 2 * node + 1) {
      if (child + 1 < size) child += size_t{less(start + child, start + child + 1)};
      if (!less(start + node, start + child)) return;
      swap(start + node, start + child);
    }
  }

  // Leaves the smallest items up to `end` in a heap that ends at `middle`.
  constexpr void keep_smallest(size_t start, size_t middle, size_t end) {
    const size_t size = middle - start;
    for (size_t node = size / 2; node-- != 0;) sift_down(start, node, size);
    for (size_t i = middle; i < end; ++i) {
      if (!less(i, start)) continue;
      swap(i, start);
      sift_down(start, 0, size);
    }
  }

  // ---- Quickselect ----

  // Then a needless swap costs less than a mispredicted branch.
  static constexpr bool kSwapsCheaply = std::is_pointer_v<Iterator> &&
                                        moves_as_bytes<ItemOf<Iterator>> &&
                                        bytes_of<ItemOf<Iterator>> <= 32;

  constexpr size_t median_of(size_t a, size_t step) {
    const size_t b = a + step;
    const size_t c = b + step;
    const bool rises = less(a, b);
    if (rises == less(b, c)) return b;
    return rises == less(a, c) ? c : a;
  }

  constexpr size_t pivot_of(size_t start, size_t end) {
    const size_t n = end - start;
    if (n < 3) return start;
    if (n < 64) return median_of(start, (n - 1) / 2);
    const size_t step = n / 9;
    for (size_t group = start; group < start + 9 * step; group += 3 * step)
      swap(group, median_of(group, step));
    return median_of(start, 3 * step);
  }

  // Returns where the pivot, which was at `start`, has come to lie.
  template <class GoesFirst>
  constexpr size_t partition(size_t start, size_t end, GoesFirst goes_first) {
    size_t split = start + 1;
    if constexpr (kSwapsCheaply) {
      for (size_t i = split; i < end; ++i) {
        const bool moves = goes_first(i);
        swap(i, split);
        split += size_t{moves};
      }
    } else {
      for (; split < end; ++split) {
        if (goes_first(split)) continue;
        do --end;
        while (split < end && !goes_first(end));
        if (split == end) break;
        swap(split, end);
      }
    }
    swap(start, split - 1);
    return split - 1;
  }

  // ---- Merging by rotation ----

  constexpr void reverse(size_t start, size_t end) {
    while (end - start > 1) swap(start++, --end);
  }

  // Rotates the end of the first list behind the start of the second, so that the two
  // halves need only be merged within themselves.
  constexpr void merge(size_t start, size_t middle, size_t end) {
    if (start == middle || middle == end || !less(middle, middle - 1)) return;
    const size_t half = start + (end - start) / 2;
    // The lower half gets the first list up to `cut`, and the second up to `middle + half - cut`.
    size_t cut = half - start > end - middle ? half - (end - middle) : start;
    for (size_t limit = half < middle ? half : middle; cut < limit;) {
      const size_t probe = cut + (limit - cut) / 2;
      if (less(middle + half - probe - 1, probe)) {
        limit = probe;
      } else {
        cut = probe + 1;
      }
    }
    const size_t second_cut = middle + half - cut;
    reverse(cut, middle);
    reverse(middle, second_cut);
    reverse(cut, second_cut);
    merge(start, cut, half);
    merge(half, second_cut, end);
  }

  Iterator first_;
  Less less_;
};

}  // namespace jitsort::detail
