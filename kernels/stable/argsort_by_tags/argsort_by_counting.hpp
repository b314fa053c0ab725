// Argsort of keys with few distinct values, by a counting sort on their places in a hash table.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <utility>

#include "kernels/model/indices.hpp"

namespace jitsort {

// False, with no index written, if there are too many. `cells` holds n numbers.
template <class Word>
[[gnu::noinline]] bool argsort_by_counting(const Word* words, size_t n, uint32_t* cells,
                                           Indices order) {
  constexpr size_t kMostWords = 32;
  constexpr unsigned kCellBits = 9;  // sparse, so that few words share a cell
  std::array<Word, 1 << kCellBits> word_in{};
  std::array<size_t, 1 << kCellBits> counts{};
  std::array<uint32_t, kMostWords> used{};
  size_t distinct = 0;
  for (size_t i = 0; i < n; ++i) {
    const Word word = words[i];
    auto cell =
        static_cast<uint32_t>(static_cast<uint64_t>(word) * 0x9e3779b97f4a7c15 >> (64 - kCellBits));
    while (word_in[cell] != word && counts[cell] != 0) cell = (cell + 1) % counts.size();
    if (counts[cell]++ == 0) {
      if (distinct == kMostWords) return false;
      word_in[used[distinct++] = cell] = word;
    }
    cells[i] = cell;
  }
  std::sort(used.begin(), used.begin() + distinct,
            [&](uint32_t a, uint32_t b) { return word_in[a] < word_in[b]; });
  for (size_t i = 0, start = 0; i < distinct; ++i) start += std::exchange(counts[used[i]], start);
  order.visit([&]<class Index>(Index* indices) {
    for (size_t i = 0; i < n; ++i) indices[counts[cells[i]]++] = static_cast<Index>(i);
  });
  return true;
}

}  // namespace jitsort
