// Register Sample Sort with a caller's comparator. It sorts pointers and moves the items last, so
// the comparator sees only the untouched array, and whatever it answers the result is a
// permutation.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>

#include "kernels/memory/scratch.hpp"

namespace jitsort {

using Compare = int (*)(const void* a, const void* b, void* user);

// Apart from the sort, so that a caller can tell a lack of memory from the comparator's exceptions.
class ComparatorScratch {
 public:
  // For pointers, and as many again whose room a copy of the items later takes.
  void reserve(size_t n, size_t item_bytes) {
    const size_t bytes = n * (sizeof(void*) + std::max(sizeof(void*), item_bytes));
    if (n > 1 && bytes > kStackBytes) on_heap_ = HeapScratch(bytes);
  }
  std::byte* data() { return on_heap_.data() != nullptr ? on_heap_.data() : on_stack_.data(); }

 private:
  static constexpr size_t kStackBytes = 4096;

  alignas(64) std::array<std::byte, kStackBytes> on_stack_;
  HeapScratch on_heap_;
};

// Stable. Throws what the comparator throws.
void sort_by_comparator(std::byte* items, size_t n, size_t item_bytes, Compare compare, void* user,
                        std::byte* scratch);

}  // namespace jitsort
