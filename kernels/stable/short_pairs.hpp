// The stable sort of so few pairs that the steps of an argsort would outlast the sorting itself.
#pragma once

#include "kernels/model/kernel_source.hpp"

namespace jitsort {

// Beyond this, 32-bit tags repay those steps.
constexpr size_t most_short_pairs(const ItemLayout& type) {
  constexpr size_t kWithNarrowKeys = 64;
  constexpr size_t kWithWideKeys = 32;
  return type.key_bytes == 4 ? kWithNarrowKeys : kWithWideKeys;
}

// So that all their ranks fit one register.
inline constexpr size_t kMostRankedPairs = 8;

struct PairSorters {
  using Sorter = void (*)(void* pairs, size_t n, OrdinalMap, const KernelFinder&);

  std::array<OrdinalMap, kDirections.size()> maps;
  std::array<Sorter, kMostRankedPairs + 2> by_size;  // the last takes all longer arrays
};

extern const std::array<PairSorters, kItems.size()> kPairSorters;

inline void sort_short_pairs(Item item, Direction direction, void* pairs, size_t n,
                             const KernelFinder& finder) {
  const PairSorters& sorters = kPairSorters[static_cast<size_t>(item)];
  sorters.by_size[std::min(n, kMostRankedPairs + 1)](
      pairs, n, sorters.maps[static_cast<size_t>(direction)], finder);
}

}  // namespace jitsort
