#pragma once

#include <array>
#include <limits>

#include "kernels/codegen/item_ops.hpp"

namespace jitsort {

// Two lists of lanes that together make a vector.
struct LaneHalves {
  std::array<std::array<uint8_t, kMaxLanes / 2>, 2> lanes{};
  bool operator==(const LaneHalves&) const = default;
};

// Sends the first halves of two vectors to one and the second halves to the other, interleaved at
// whichever granularity the instruction set does best.
inline std::array<Pattern, 2> cheapest_split(ItemOps& ops,
                                             const std::array<LaneHalves, 2>& halves) {
  const auto patterns_for = [&](unsigned run) {
    const auto pattern_of = [&](unsigned side) {
      return ops.pattern([&](unsigned lane) {
        const unsigned source = (lane & run) != 0 ? 1 : 0;
        const unsigned index = (lane & (run - 1)) | (lane >> 1 & ~(run - 1));
        return source * ops.lanes() + halves[source].lanes[side][index];
      });
    };
    return std::array{pattern_of(0), pattern_of(1)};
  };
  std::array<Pattern, 2> best;
  unsigned best_cost = std::numeric_limits<unsigned>::max();
  for (unsigned run = 1; run < ops.lanes() && best_cost > 2 * VectorOps::kInstructionCost;
       run *= 2) {
    const std::array<Pattern, 2> patterns = patterns_for(run);
    const unsigned cost = ops.ops.permute_cost(patterns[0]);
    if (2 * cost >= best_cost) continue;  // the second is rarely cheaper
    if (const unsigned total = cost + ops.ops.permute_cost(patterns[1]); total < best_cost) {
      best = patterns;
      best_cost = total;
    }
  }
  return best;
}

}  // namespace jitsort
