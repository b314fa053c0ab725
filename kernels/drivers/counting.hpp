// Counting sort for 16-bit keys, in steps that threads can share.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "kernels/key_order.hpp"

namespace jitsort {

inline constexpr size_t kKeys16 = size_t{1} << 16;
using KeyCounts = std::array<size_t, kKeys16>;  // by key

// Counting wins on long arrays. Repeats stall the counters, though, and make partitioning quick.
bool is_worth_counting(const uint16_t* keys, size_t n);

// Adds to the counts.
void count_keys(const uint16_t* keys, size_t n, KeyCounts& counts);

// Writes the items from `first` up to `end` of the sorted array.
void write_counted_keys(uint16_t* keys, size_t first, size_t end, const KeyCounts& counts,
                        KeyRank rank);

// False, with nothing done, if it is not worth it or the counters cannot be allocated.
bool sort_by_counting(uint16_t* keys, size_t n, KeyRank rank);

}  // namespace jitsort
