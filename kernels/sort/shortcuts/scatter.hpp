#pragma once

#include <cstddef>
#include <cstdint>

namespace jitsort {

// The top `bits` of a product in which every bit of the number counts.
constexpr size_t hash_of(uint64_t number, int bits) {
  return number * 0x9e3779b97f4a7c15 >> (64 - bits);
}

// One position in each stretch, at an offset that no period in the keys lines up with.
constexpr size_t sample_position(size_t sample, size_t stretch) {
  constexpr int kFractionBits = 16;
  return sample * stretch + (stretch * hash_of(sample * sample, kFractionBits) >> kFractionBits);
}

}  // namespace jitsort
