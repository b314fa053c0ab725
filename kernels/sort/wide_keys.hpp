// 128-bit keys. As it lies in memory, one is a pair keyed by its low half; with its halves swapped,
// by its high half.
#pragma once

#include <cstddef>
#include <cstdint>
#include <utility>

namespace jitsort {

struct Halves {
  uint64_t first;
  uint64_t second;
};

inline void swap_halves(Halves* keys, size_t n) {
  for (size_t i = 0; i < n; ++i) std::swap(keys[i].first, keys[i].second);
}

// sort_pairs(pairs, n) sorts n >= 2 kv64.
template <class SortPairs>
void sort_wide_keys(void* data, size_t n, SortPairs sort_pairs) {
  if (n < 2) return;
  auto* const keys = static_cast<Halves*>(data);
  swap_halves(keys, n);
  sort_pairs(keys, n);
  swap_halves(keys, n);
  for (size_t first = 0, end = 0; first < n; first = end) {
    for (end = first + 1; end < n && keys[end].second == keys[first].second;) ++end;
    if (end - first > 1) sort_pairs(keys + first, end - first);
  }
}

}  // namespace jitsort
