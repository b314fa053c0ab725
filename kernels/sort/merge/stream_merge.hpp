// The inner loop of a merge of pairs, which a network would not keep stable. Each step of a merge
// must wait for the one before, so several streams take turns, each with its own stretch of output.
#pragma once

#include <array>
#include <cstddef>

#include "kernels/codegen/generate.hpp"

namespace jitsort {

inline constexpr size_t kMergeStreams = 4;

struct MergeStream {
  const std::byte* first;  // ties take from here
  const std::byte* second;
  std::byte* out;
};

// For pairs with integer keys. Each stream writes n >= 1 items, and reads an item of both runs for
// each of them. `data` is not used.
struct StreamMerge {
  using Job = const std::array<MergeStream, kMergeStreams>;
  static const Family kFamily;
};

}  // namespace jitsort
