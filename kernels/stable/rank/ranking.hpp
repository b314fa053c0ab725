// Argsort without a sort: an item's rank is the number of items that precede it.
#pragma once

#include "kernels/codegen/generate.hpp"
#include "kernels/stable/argsort.hpp"

namespace jitsort {

// For exactly n >= lanes keys.
struct Ranking {
  static const Family kFamily;
};

// Ranking takes n comparisons for each vector, so it is likely to win only with few vectors.
inline bool is_few_to_rank(const KernelSpec& ranking) {
  constexpr size_t kMostVectors = 4;
  return ranking.sizes.min <= kMostVectors * ranking.lanes();
}

}  // namespace jitsort
