// For the rare leftovers of the drivers.
#pragma once

#include <algorithm>
#include <cstddef>

namespace jitsort {

template <class Record, class Less>
void insertion_sort(Record* items, size_t n, Less less) {
  for (size_t i = 1; i < n; ++i) {
    const auto item = items[i];
    size_t hole = i;
    for (; hole > 0 && less(item, items[hole - 1]); --hole) items[hole] = items[hole - 1];
    items[hole] = item;
  }
}

// Bounds the time of a driver whose pivots keep failing.
template <class S, class Iterator>
[[gnu::noinline]] void heap_sort(Iterator items, size_t n, S less) {
  std::make_heap(items, items + n, less);
  std::sort_heap(items, items + n, less);
}

}  // namespace jitsort
