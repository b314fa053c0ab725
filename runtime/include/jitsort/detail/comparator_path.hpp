// Brings any items to the merge sort. Include <jitsort/jitsort.hpp>. SPDX-License-Identifier: MIT
#pragma once

#include <jitsort/detail/merge_sort.hpp>
#include <jitsort/detail/moving.hpp>

namespace jitsort::detail {

// Larger items take longer to move at every level than to reach through a pointer.
inline constexpr size_t kLargestMergedItem = 32;

// Stable, for n > 1. With kHoldsStill, `less` sees only the array itself, and that does not change
// before the last answer. Returns false if there is no memory.
template <bool kHoldsStill, class Iterator, class Less>
bool sort_by_comparator(Iterator first, size_t n, bool descends, Less less) {
  using Item = ItemOf<Iterator>;
  if constexpr (!kHoldsStill && std::is_pointer_v<Iterator> && gives_objects<Iterator> &&
                moves_as_bytes<Item> && sizeof(Item) <= kLargestMergedItem &&
                alignof(Item) <= Scratch::kAlignment) {
    const Scratch scratch(n * sizeof(Item));
    if (scratch.is_missing()) return false;
    detail::merge_sort(first, n, scratch.at<Item>(0), descends, less);
  } else if constexpr (is_gathered<Iterator>) {
    constexpr size_t kPointerBytes = sizeof(void*);
    const size_t spare_at = Scratch::aligned(n * kPointerBytes);
    const Scratch scratch(spare_at +
                          n * (sizeof(Item) > kPointerBytes ? sizeof(Item) : kPointerBytes));
    if (scratch.is_missing()) return false;
    Item** const sources = scratch.at<Item*>(0);
    Iterator place = first;
    for (size_t i = 0; i < n; ++i, ++place) sources[i] = std::addressof(*place);
    detail::merge_sort<true>(sources, n, scratch.at<Item*>(spare_at), descends,
                             [less](Item* a, Item* b) { return less(*a, *b); });
    detail::gather(first, n, scratch.at<char>(spare_at),
                   [sources](size_t i) { return sources[i]; });
  } else {
    const Scratch scratch(2 * n * sizeof(size_t));
    if (scratch.is_missing()) return false;
    size_t* const sources = scratch.at<size_t>(0);
    for (size_t i = 0; i < n; ++i) sources[i] = i;
    detail::merge_sort(sources, n, sources + n, descends, [first, less](size_t a, size_t b) {
      return less(*detail::advanced(first, a), *detail::advanced(first, b));
    });
    detail::swap_along_cycles(first, n, sources);
  }
  return true;
}

}  // namespace jitsort::detail
