// The inner loop of a merge of plain keys. A step takes a window of keys from each run, and lays
// one mirrored over the other. The earlier key of each lane is then one of the first window's worth
// of the merge, and how many come from each run tells where the next windows start.
#pragma once

#include <cstddef>

#include "kernels/codegen/generate.hpp"

namespace jitsort {

// Both are updated. Ties take from the first.
struct VectorMergeJob {
  const std::byte* first;
  const std::byte* second;
};

// Writes n >= 1 windows to `data`. Each step must find a whole window in both runs.
struct VectorMerge {
  uint16_t vectors;  // in a window

  using Job = VectorMergeJob;
  static const Family kFamily;
};

inline constexpr uint16_t kMostMergedVectors = 8;
inline constexpr size_t kMostWindowBytes = kMostMergedVectors * 64;

}  // namespace jitsort
