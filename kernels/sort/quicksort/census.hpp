// Counts the copies of a few keys.
#pragma once

#include <array>
#include <cstdint>

#include "kernels/codegen/generate.hpp"

namespace jitsort {

inline constexpr size_t kCensusKeys = 4;

struct CensusJob {
  std::array<uint64_t, kCensusKeys> keys;
  std::array<uint64_t, kCensusKeys> counts;  // only the low bits, as wide as a key, are the count
};

// Reads the n >= 1 vectors at `data`.
struct Census {
  using Job = CensusJob;
  static const Family kFamily;
};

}  // namespace jitsort
