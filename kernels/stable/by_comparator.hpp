// Register Sample Sort with a caller's comparator. It sorts pointers and moves the items last, so
// the comparator sees only the untouched array, and whatever it answers the result is a
// permutation.
#pragma once

#include <algorithm>
#include <cstddef>

namespace jitsort {

using Compare = int (*)(const void* a, const void* b, void* user);

// Pointers, and as many again whose room a copy of the items later takes.
constexpr size_t comparator_scratch_bytes(size_t n, size_t item_bytes) {
  return n * (sizeof(void*) + std::max(sizeof(void*), item_bytes));
}

// Stable. Throws what the comparator throws.
void sort_by_comparator(std::byte* items, size_t n, size_t item_bytes, Compare compare, void* user,
                        std::byte* scratch);

}  // namespace jitsort
