// Finding the items of given ranks in one array, in place. Arguments have been checked, and nothing
// here fails. A source is that of the item which serves the type.
#pragma once

#include <bit>

#include "kernels/sort/sort.hpp"

namespace jitsort {

// A network finishes this many sooner than one more partition would. On an AMD Zen 1 the two are
// within 10% at each limit, but for two words, where the network leads by a third.
constexpr size_t most_sorted_whole(size_t item_bytes) {
  constexpr size_t kOfShortKeys = 512;
  constexpr size_t kOfOneWord = 256;
  constexpr size_t kOfTwoWords = 64;
  return item_bytes <= 2 ? kOfShortKeys : item_bytes <= 8 ? kOfOneWord : kOfTwoWords;
}

// Whether selecting among these items is no more than sorting them.
constexpr bool is_sorted_whole(const ItemLayout& type, size_t n) {
  return type.form == Form::widened ||
         (type.form == Form::native && n <= most_sorted_whole(type.bytes));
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

// One sample from each stretch, at an offset that no period in the keys lines up with.
constexpr size_t selection_sample_position(size_t sample, size_t n) {
  const size_t stride = n >> std::countr_zero(selection_samples(n));
  return sample * stride + (stride * (sample * sample * 157 % 256) >> 8);
}

// As std::nth_element, k < n, in linear time on every input.
void select_natively(void* data, size_t n, size_t k, const KernelSource& source);
void select_item(const ItemLayout& type, void* data, size_t n, size_t k,
                 const KernelSource& source);

// Puts the items of these ranks in place, in order, and the others on their side of them.
void sort_ranks(const ItemLayout& type, void* data, size_t n, Ranks ranks,
                const KernelSource& source);

}  // namespace jitsort
