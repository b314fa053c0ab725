// Eight samples tell whether a shortcut is worth trying, so that random keys pay only for those.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>

namespace jitsort {

inline constexpr size_t kShortcutSamples = 8;

// Below this a network is done before repeats could be put to use.
inline constexpr size_t kFewestToSampleRepeats = 192;

// How many of the 28 pairs among the samples are equal.
struct Repeats {
  static constexpr unsigned kDominantCopies = 6;

  unsigned equal_pairs = 0;
  uint64_t dominant_key = 0;

  [[nodiscard]] bool suggest_dominant_key() const {
    return equal_pairs >= kDominantCopies * (kDominantCopies - 1) / 2;
  }
  [[nodiscard]] bool suggest_few_keys() const { return equal_pairs != 0; }
  // A few partitions then leave pieces of one key, sooner than a network would finish.
  // Plain keys need more, since the census has taken those with few keys.
  [[nodiscard]] bool are_many(bool has_census) const {
    constexpr unsigned kManyAfterCensus = 10;
    constexpr unsigned kMany = 2;
    return equal_pairs >= (has_census ? kManyAfterCensus : kMany);
  }
};

// n >= kFewestToSampleRepeats.
template <class Rec>
Repeats sample_repeats(const Rec* items, size_t n) {
  std::array<decltype(items->key), kShortcutSamples> keys;
  // The squares keep the samples out of step with any period in the keys.
  for (size_t i = 0; i < keys.size(); ++i) keys[i] = items[i * (n / keys.size()) + i * i % 23].key;
  unsigned equal_pairs = 0;
#pragma GCC unroll 8
  for (size_t i = 1; i < kShortcutSamples; ++i) {
#pragma GCC unroll 8
    for (size_t j = 0; j < i; ++j) equal_pairs += keys[i] == keys[j] ? 1 : 0;
  }
  size_t i = 0;
  while (Repeats{equal_pairs}.suggest_dominant_key() &&
         std::count(keys.begin(), keys.end(), keys[i]) < Repeats::kDominantCopies)
    ++i;
  return {equal_pairs, keys[i]};
}

}  // namespace jitsort
