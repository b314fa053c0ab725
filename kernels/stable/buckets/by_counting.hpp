// Argsort of 8- and 16-bit keys, which are dealt by one byte at a time.
#pragma once

#include "kernels/model/indices.hpp"
#include "kernels/stable/key_layout.hpp"

namespace jitsort {

// Up to here, tags are sorted before the counters would be added up.
constexpr size_t most_not_counted(const ItemLayout& type) {
  constexpr size_t kMostBytes = 384;
  constexpr size_t kMostHalfWords = 4096;
  return type.key_bytes == 1 ? kMostBytes : kMostHalfWords;
}

size_t bytes_to_argsort_by_counting(const ItemLayout& type, size_t n);
void argsort_by_counting(const KeyLayout& layout, const std::byte* keys, size_t n, Indices order,
                         std::byte* scratch);

}  // namespace jitsort
