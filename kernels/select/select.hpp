// Finding the items of given ranks in one array, in place. Arguments have been checked, and nothing
// here fails. A source is that of the item which serves the type.
#pragma once

#include <bit>

#include "kernels/sort/sort.hpp"

namespace jitsort {

// Whether a network is done with these items before any other way could have begun.
constexpr bool is_sorted_whole(const ItemLayout& type, size_t n) {
  constexpr size_t kMostItems = 32;
  constexpr size_t kMostBytes = 256;
  return type.form == Form::widened || (type.form == Form::native && n <= kMostBytes &&
                                        (n <= kMostItems || n * type.bytes <= kMostBytes));
}

// Passes over the whole array, in sum, after which samples are no longer trusted.
inline constexpr size_t kMostSampledPasses = 6;
inline constexpr size_t kMostSelectionSamples = 256;

// More samples put the pivot nearer the rank, and take longer to sort.
constexpr size_t selection_samples(size_t n) {
  constexpr size_t kFewestFor32 = 1500;
  constexpr size_t kFewestFor64 = 6000;
  constexpr size_t kFewestForMost = 50'000;
  if (n >= kFewestForMost) return kMostSelectionSamples;
  return n >= kFewestFor64 ? 64 : n >= kFewestFor32 ? 32 : 16;
}

// As std::nth_element, k < n, in linear time on every input.
void select_natively(void* data, size_t n, size_t k, const KernelSource& source);
void select_item(const ItemLayout& type, void* data, size_t n, size_t k,
                 const KernelSource& source);

// Puts the items of these ranks in place, in order, and the others on their side of them.
void sort_ranks(const ItemLayout& type, void* data, size_t n, Ranks ranks,
                const KernelSource& source);

}  // namespace jitsort
