// 64-bit tags, which are sorted as signed numbers, for a few 64-bit words.
#pragma once

#include <algorithm>

#include "kernels/sort/tagged/tags.hpp"

namespace jitsort {

// Returns whether the tags hold the whole of each word. word_at(i) gives its bits.
template <int kIndexBits, class WordAt>
bool tag_wide_words(WordAt word_at, size_t n, uint64_t* tags) {
  constexpr int64_t kReach = int64_t{1} << (63 - kIndexBits);
  // Far enough from both ends that no distance within reach has wrapped round.
  const auto origin = static_cast<uint64_t>(
      std::clamp(static_cast<int64_t>(word_at(0)), INT64_MIN + kReach, INT64_MAX - kReach + 1));
  uint64_t overflow = 0;
  for (size_t i = 0; i < n; ++i) {
    const uint64_t word = word_at(i);
    overflow |= word - origin + kReach;
    tags[i] = TagFormat<uint64_t>{kIndexBits}.make(word, i);
  }
  if (overflow >> (64 - kIndexBits) != 0) return false;
  for (size_t i = 0; i < n; ++i) tags[i] = (word_at(i) - origin) << kIndexBits | i;
  return true;
}

}  // namespace jitsort
