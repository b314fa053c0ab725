// Where a top-k beats a selection in the row, or in a copy of it. The numbers suit an AMD Zen 3
// with AVX2.
#pragma once

#include "kernels/sort/quicksort/quicksort.hpp"
#include "kernels/top_k/request.hpp"

namespace jitsort {

inline bool streaming_pays(const TopKRequest& request) {
  struct Threshold {
    size_t fewest_items;
    size_t items_per_rank;
  };
  constexpr size_t kMostForShortNetworks = 64;
  const Threshold with_indices{65, request.k <= kMostForShortNetworks ? 3U : 6U};
  constexpr Threshold kCopiedWithIndices{128, 20};
  constexpr Threshold kWideWithIndices{2000, 128};
  constexpr size_t kFewestWithoutIndices = 256;
  constexpr Threshold kCopied{32'768, 1024};
  // The minima of a larger k cost more to sort, while a partition costs the same.
  const Threshold plain{kFewestWithoutIndices, std::clamp<size_t>(4 * request.k, 32, 512)};

  const bool is_wide = request.type.form == Form::split;
  const bool is_plain = !is_wide && !request.copies_keys();
  const Threshold least = !request.has_indices ? (is_plain ? plain : kCopied)
                          : is_plain           ? with_indices
                          : is_wide            ? kWideWithIndices
                                               : kCopiedWithIndices;
  // A k in the thousands outgrows its thresholds, and the list is then sorted again and again.
  const size_t more_if_large = std::min<size_t>(request.k / 256, 128);
  const size_t n = request.longest_chunk;
  return n >= least.fewest_items && request.k <= n / (least.items_per_rank + more_if_large);
}

// A scan for order would show in the time of a very short top-k. A long row is streamed sooner than
// it is scanned, unless its keys must be copied.
inline bool is_worth_a_scan(const TopKRequest& request) {
  constexpr size_t kFewestItems = 256;
  constexpr size_t kFewestKept = 16;
  constexpr size_t kMostItems = 8192;
  const size_t n = request.longest_chunk;
  return (n >= kFewestItems || request.k >= kFewestKept) &&
         (n <= kMostItems || request.copies_keys());
}

// Such a row needs no top-k. The scan leaves random keys at once.
inline bool is_known_to_be_in_order(const ItemLayout& type, const std::byte* items, size_t n,
                                    const Kernel& with_sieve) {
  if (type.form != Form::native) return false;
  return visit_shape(type.id, [&]<class S>() {
    return find_descent(reinterpret_cast<const typename S::Rec*>(items), 0, n,
                        S(with_sieve.ordinals), with_sieve.part_if_any(quicksort_part::kScan)) == n;
  });
}

}  // namespace jitsort
