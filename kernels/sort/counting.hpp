// Counting sort for keys of 8 and 16 bits, in steps that threads can share. Keys lie `step` apart.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>

#include "kernels/model/shape.hpp"

namespace jitsort {

template <class Key>
class KeyCounts {
 public:
  static constexpr size_t kKeys = size_t{1} << 8 * sizeof(Key);

  void clear() {
    for (auto& set : sets_) set.fill(0);
  }

  void count(const Key* keys, size_t n, size_t step = 1) {
    size_t i = 0;
#pragma GCC unroll 4
    for (; i + kSets <= n; i += kSets) {
      for (size_t set = 0; set < kSets; ++set) ++sets_[set][keys[(i + set) * step]];
    }
    for (; i < n; ++i) ++sets_[0][keys[i * step]];
  }

  void add(const KeyCounts& other) {
    for (size_t key = 0; key < kKeys; ++key) sets_[0][key] += other.copies_of(key);
  }

  // Writes the items from `first` up to `end` of the sorted array. `map` is that of the 16-bit
  // type.
  void write(Key* keys, size_t first, size_t end, OrdinalMap map, size_t step = 1) const {
    const Shape<uint16_t, 2, true> floats(map);
    const size_t flip = map.flip >> (16 - 8 * sizeof(Key));
    const bool is_float = sizeof(Key) == 2 && map.bias != 0;
    for (size_t ordinal = 0, run_end = 0; first < end; ++ordinal) {
      const auto key = static_cast<Key>(is_float ? floats.key_of(ordinal) : ordinal ^ flip);
      run_end = std::min(run_end + copies_of(key), end);
      if (run_end < first) continue;
      // A short run is written as a fixed one, whose excess the next runs overwrite.
      constexpr size_t kFixedRun = 32;
      if (step != 1) {
        for (size_t i = first; i < run_end; ++i) keys[i * step] = key;
      } else if (run_end - first <= kFixedRun && end - first >= kFixedRun) {
        std::fill_n(keys + first, kFixedRun, key);
      } else {
        std::fill_n(keys + first, run_end - first, key);
      }
      first = run_end;
    }
  }

 private:
  // Bytes repeat often, and with two sets a run of one key does not wait on a single counter.
  static constexpr size_t kSets = sizeof(Key) == 1 ? 2 : 1;

  [[nodiscard]] size_t copies_of(size_t key) const {
    size_t copies = 0;
    for (const auto& set : sets_) copies += set[key];
    return copies;
  }

  std::array<std::array<size_t, kKeys>, kSets> sets_;
};

// Counting wins on long arrays. Repeats stall the counters, though, and make partitioning quick.
bool is_worth_counting(const uint16_t* keys, size_t n);

// False, with nothing done, if it is not worth it or the counters cannot be allocated.
bool sort_by_counting(uint16_t* keys, size_t n, OrdinalMap map);

// n > 0.
void sort_by_counting(uint8_t* keys, size_t n, size_t step, OrdinalMap map);

}  // namespace jitsort
