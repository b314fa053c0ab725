// The inner loop of an argsort that takes a pass for each key.
#pragma once

#include <array>
#include <cstddef>

#include "kernels/codegen/generate.hpp"

namespace jitsort {

struct CollectJob {
  uint64_t key;
  std::byte* end;  // of the indices so far; updated. A vector's worth beyond it gets overwritten.
  alignas(64) std::array<std::byte, 64> discarded;
};

// Appends the indices of the keys with these bits, each as wide as a key. It takes n >= 1 steps.
struct CollectKey {
  using Job = CollectJob;
  static const Family kFamily;
};

inline constexpr unsigned kKeysPerCollectStep = 16;

}  // namespace jitsort
