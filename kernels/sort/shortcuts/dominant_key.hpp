// Where most items have one key, it is enough to sort the others.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>

namespace jitsort {

// For the drivers that have no partition kernel to sift with. Returns how many items do not have
// the key. n < 65536. Not inlined, so that its list is off the stack when those are sorted.
template <size_t kCapacity, class Rec, class Key>
[[gnu::noinline]] size_t list_others_and_move_to_front(Rec* items, size_t n, Key key) {
  std::array<uint16_t, kCapacity> positions;
  size_t count = 0;
#pragma GCC unroll 4
  for (size_t i = 0; i < n; ++i) {
    positions[count] = static_cast<uint16_t>(i);
    count += items[i].key != key ? 1 : 0;
  }
  for (size_t i = 0; count <= n / 2 && i < count; ++i) std::swap(items[i], items[positions[i]]);
  return count;
}

// The first `others` items have other keys than the one that all the rest have. False, with nothing
// done, if they are more than half. Calls sort(items, others).
template <class S, class SortOthers>
bool sort_around_dominant_key(typename S::Rec* items, size_t others, size_t n, S less,
                              SortOthers sort) {
  if (others > n / 2) return false;
  if (others > 1) sort(items, others);
  auto* const later = std::lower_bound(items, items + others, items[n - 1], less);
  std::swap_ranges(later, items + others, later + (n - others));
  return true;
}

}  // namespace jitsort
