// The argsort of keys with few distinct values. Both methods return false if there prove to be too
// many, and may then leave anything in the order array.
#pragma once

#include <span>

#include "kernels/stable/ordering.hpp"

namespace jitsort {

// With more, sorting the keys themselves would take a good part of the time.
constexpr size_t most_keys_to_count(size_t n) {
  constexpr size_t kFewestCopies = 64;
  constexpr size_t kLeast = 8;
  constexpr size_t kMost = 2048;
  return std::clamp(n / kFewestCopies, kLeast, kMost);
}

// With a vector pass for each key, of which there are very few.
bool argsort_by_collecting(const Orderer& orderer, const std::byte* keys, size_t n, Indices order);

// With a counting sort on the keys' places in a hash table.
bool argsort_by_hashing(const KeyLayout& layout, const std::byte* keys, size_t n, Indices order,
                        std::span<std::byte> scratch);

}  // namespace jitsort
