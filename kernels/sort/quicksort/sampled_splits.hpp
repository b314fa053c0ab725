// Pairs with few distinct keys cannot be counted and written out afresh, as plain keys are. They
// are partitioned until each piece has one key. One sorted sample gives all the pivots for that,
// which halves the cost of each short piece, and balances the splits by how common the keys are.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstring>

#include "kernels/sort/quicksort/introsort_loop.hpp"
#include "kernels/sort/shortcuts/scatter.hpp"

namespace jitsort {

// Several times faster than a scan for order. A pair's key is the low end of its first word.
template <class Rec>
bool has_one_key(const Rec* items, size_t n) {
  constexpr size_t kChunk = 32;
  const auto differences = [&](size_t first, size_t count) {
    uint64_t bits = 0;
    for (size_t i = first; i < first + count; ++i) {
      uint64_t word = 0;
      std::memcpy(&word, items + i, sizeof word);
      bits |= word ^ items[0].key;
    }
    return static_cast<decltype(Rec::key)>(bits);
  };
  if (n < kChunk) return differences(0, n) == 0;
  for (size_t first = 0; first + kChunk < n; first += kChunk) {
    if (differences(first, kChunk) != 0) return false;
  }
  return differences(n - kChunk, kChunk) == 0;
}

// `passes` are as for introsort_loop, and also have base_case_for(n) and base_limit().
template <class S, class Passes>
class SampledSplits {
 public:
  using Rec = typename S::Rec;

  // From here on, the sample costs less than its better pivots save, whatever the keys.
  static constexpr size_t kFewestToAlwaysSample = 32768;

  SampledSplits(Rec* items, const Passes& passes) : items_(items), passes_(passes) {}

  // The piece has more than kMostSamples items.
  void sort(Piece piece) { split(piece, 0, take_sample(items_ + piece.first, piece.n)); }

 private:
  static constexpr size_t kFewestSamples = 32;
  static constexpr size_t kMostSamples = 256;
  static constexpr size_t kItemsPerSample = 96;
  static constexpr size_t kFewestForAPivot = 6;
  // With fewer items for each key, the partitions cost more than the base case.
  static constexpr size_t kFewestItemsPerKey = 128;

  [[gnu::noinline]] size_t take_sample(const Rec* items, size_t n) {
    const size_t count =
        std::min(std::clamp(std::bit_floor(n / kItemsPerSample), kFewestSamples, kMostSamples),
                 std::bit_floor(passes_.base_limit()));
    const size_t stride = n >> std::countr_zero(count);
    std::array<Rec, kMostSamples> sample;
    for (size_t i = 0; i < count; ++i) sample[i] = items[sample_position(i, stride)];
    passes_.base_case_for(count).sort(sample.data(), count);
    for (size_t i = 0; i < count; ++i) ordinals_[i] = passes_.shape.ordinal_of(sample[i]);
    return count;
  }

  // The samples from `first` up to `end` are those that lie in the piece.
  void split(Piece piece, size_t first, size_t end) {
    Rec* const start = items_ + piece.first;
    size_t keys = 1;
    size_t cut = first;  // the change of key that is nearest the middle
    const auto imbalance = [&](size_t at) { return std::max(at - first, end - at); };
    for (size_t i = first + 1; i < end; ++i) {
      const bool changes = ordinals_[i] != ordinals_[i - 1];
      keys += changes ? 1 : 0;
      cut += (i - cut) & -(size_t{changes} & size_t{imbalance(i) < imbalance(cut)});
    }
    if (keys == 1 && has_one_key(start, piece.n)) return;
    const bool are_repeated = 2 * keys <= end - first;
    const bool pays = piece.n > passes_.base_limit()
                          ? are_repeated || end - first >= kFewestForAPivot
                          : are_repeated && piece.n >= kFewestItemsPerKey * keys;
    // The loop sifts out a key that fills the middle, in one pass rather than two.
    const size_t margin = (end - first) / 6;
    const bool has_dominant_key = ordinals_[first + margin] == ordinals_[end - 1 - margin];
    if (has_dominant_key || !pays || piece.levels_left == 0)
      return introsort_loop(items_, piece, passes_);
    const auto limit = ordinals_[cut - 1];
    const auto [left, right] = piece.split(limit, passes_.partition(start, piece.n, limit));
    split(left, first, cut);
    split(right, cut, end);
  }

  Rec* items_;
  const Passes& passes_;
  std::array<typename S::Key, kMostSamples> ordinals_;
};

}  // namespace jitsort
