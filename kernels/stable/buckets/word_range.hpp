#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <utility>

#include "kernels/stable/stable_words.hpp"

namespace jitsort {

// The words from `first` to a last one. A word's prefix is the top 32 bits of its distance from the
// first.
template <class Word>
struct WordRange {
  using Bits = BitsOf<Word>;

  Word first;
  int bits;  // that tell the words apart; at least 1

  static WordRange between(Word first, Word last) {
    const Bits distance = (Bits(last) - Bits(first)) | 1;
    const auto high_half = static_cast<uint64_t>(WideWord{distance} >> 64);
    return {first, high_half != 0 ? 128 - std::countl_zero(high_half)
                                  : 64 - std::countl_zero(static_cast<uint64_t>(distance))};
  }

  [[nodiscard]] uint64_t top_of_distance(Word word) const {
    const Bits distance = Bits(word) - Bits(first);
    if constexpr (sizeof(Word) > 8) return static_cast<uint64_t>(distance << (128 - bits) >> 64);
    return static_cast<uint64_t>(distance) << (64 - bits);
  }
  [[nodiscard]] uint32_t prefix_of(Word word) const {
    return static_cast<uint32_t>(top_of_distance(word) >> 32);
  }
};

template <class WordAt>
auto first_and_last_of(size_t n, WordAt word_at) {
  auto first = word_at(0);
  auto last = first;
#pragma GCC unroll 4
  for (size_t i = 1; i < n; ++i) {
    const auto word = word_at(i);
    first = std::min(first, word);
    last = std::max(last, word);
  }
  return std::pair(first, last);
}

}  // namespace jitsort
