// Argsort of an array that outgrows the cache. Each key gets a 32-bit prefix, whose top bits name a
// bucket, and the rest go into a 64-bit tag with its index. The tags are dealt out, and each bucket
// is then an argsort that fits the cache. A 64-bit order array holds the tags itself.
#pragma once

#include "kernels/stable/ordering.hpp"

namespace jitsort {

// The buckets go to this problem's kernels, whatever the type of the keys.
inline constexpr Problem kBucketPrefixes{&Argsort::kOperation, Item::i32, Direction::ascending};

// For more than kMostTaggedAtOnce keys of 32 bits or more.
size_t bytes_to_argsort_long_array(const ItemLayout& type, size_t n, bool is_wide);
void argsort_long_array(const Orderer& orderer, const std::byte* keys, size_t n, Indices order);

}  // namespace jitsort
