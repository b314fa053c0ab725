// The inner loop of a merge of plain keys. A step takes a window of keys from each run, and lays
// one mirrored over the other. The earlier key of each lane is then one of the first window's worth
// of the merge, and how many come from each run tells where the next windows start.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstring>
#include <span>

#include "kernels/codegen/generate.hpp"

namespace jitsort {

inline constexpr uint16_t kMostMergedVectors = 8;

// A window of this many keys takes longer to sort than the next one takes to find.
constexpr uint16_t usual_merged_vectors(unsigned lanes) {
  constexpr unsigned kKeys = 64;
  return std::min<uint16_t>(kMostMergedVectors, kKeys / lanes);
}

inline constexpr size_t kMostWindowBytes = kMostMergedVectors * 64;

// A window that would pass the end of a run is read from a copy, which has padding after it. Should
// that padding be taken for the other run's last keys, it has the same bits.
struct VectorMergeRun {
  void describe(std::span<const std::byte> run, size_t window_bytes) {
    start = run.data();
    const uintptr_t end = reinterpret_cast<uintptr_t>(start) + run.size();
    last_window = end - window_bytes;
    to_copy = reinterpret_cast<uintptr_t>(copy.data() + kMostWindowBytes) - end;
    const size_t copied = std::min(run.size(), window_bytes);
    std::memcpy(&copy[kMostWindowBytes - copied], run.last(copied).data(), copied);
  }

  const std::byte* start;
  uintptr_t last_window;  // from here on, windows come from the copy
  uintptr_t to_copy;      // from a key of the run to its copy
  // The first half ends as the run does, and the kernel pads the second.
  alignas(64) std::array<std::byte, 2 * kMostWindowBytes> copy;
};

struct VectorMergeJob {
  std::array<VectorMergeRun, 2> runs;  // ties take from the first
  void* last_out;
};

// Writes n >= 1 windows: the last to `last_out`, and the others to `data`.
struct VectorMerge {
  uint16_t vectors;  // in a window

  using Job = VectorMergeJob;
  static const Family kFamily;
};

}  // namespace jitsort
