// Prefixes for the keys of a long array. They never contradict the keys' order, and their top bits
// share the keys out evenly. A sample tells which of three maps is the cheapest that does so.
#pragma once

#include <bitset>

#include "kernels/stable/ordering.hpp"

namespace jitsort {

// More places to deal to would miss in the second-level cache and the TLB.
inline constexpr int kLongBucketBits = 11;
inline constexpr size_t kLongBuckets = size_t{1} << kLongBucketBits;
inline constexpr int kBitsBelowLongBucket = 32 - kLongBucketBits;

// Only keys that were chosen against the sample put a larger share in a bucket that needs sorting.
inline constexpr size_t kLargestLongBucketShare = 32;

// Each is taken at its sample_position.
inline constexpr size_t kLongSamples = 8192;

struct BucketTraits {
  std::bitset<kLongBuckets> has_one_key;
  std::bitset<kLongBuckets> is_exact;  // equal prefixes mean equal keys
};

size_t bytes_to_find_long_prefixes();

// Takes that much of the Orderer's scratch memory.
BucketTraits find_long_prefixes(const Orderer& orderer, const std::byte* keys, size_t n,
                                uint32_t* prefixes);

}  // namespace jitsort
