// Finds where a few keys belong in a long run.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>

namespace jitsort {

// After one long run, so small a share of the keys is looked up in it rather than merged with it.
inline constexpr size_t kLargestShareLookedUp = 16;

// The first `sorted` keys are in order, and so are the `count` keys with the indices index_of(i).
// Calls visit(index, how many keys of the run sort no later) for each of these in turn. A call
// of index_of(i) comes before the visit for i.
template <class Reader, class IndexOf, class Visit>
void for_each_place(Reader word_at, size_t sorted, size_t count, IndexOf index_of, Visit visit) {
  // Searches that go in step, so that none waits for its loads.
  constexpr size_t kBatch = 16;
  std::array<typename Reader::Word, kBatch> words;
  std::array<size_t, kBatch> indices;
  std::array<size_t, kBatch> places;
  for (size_t first = 0, start = 0; first < count; first += kBatch) {
    const size_t size = std::min(kBatch, count - first);
    for (size_t i = 0; i < size; ++i) words[i] = word_at(indices[i] = index_of(first + i));
    size_t length = (sorted / count + 1) * (size + size / 2);
    while (length < sorted - start && word_at(start + length) <= words[size - 1]) length *= 2;
    places.fill(start);
    // Each key's place is one of the `choices` from where its search stands.
    for (size_t choices = std::min(length, sorted - start) + 1; choices > 1;
         choices -= choices / 2) {
      const size_t step = choices / 2;
#pragma GCC unroll 1
      for (size_t i = 0; i < size; ++i)
        places[i] += step & -size_t{word_at(places[i] + step - 1) <= words[i]};
    }
#pragma GCC unroll 1
    for (size_t i = 0; i < size; ++i) visit(indices[i], places[i]);
    start = places[size - 1];
  }
}

}  // namespace jitsort
