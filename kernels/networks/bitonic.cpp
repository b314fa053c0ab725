#include "kernels/networks/bitonic.hpp"

#include <bit>

#include "kernels/networks/construct.hpp"

namespace jitsort {
namespace {

using Stage = BitonicStage::Kind;

void append_half_cleaners(BitonicPlan& plan, unsigned first_vector, unsigned vectors,
                          unsigned distance) {
  for (; distance != 0; distance /= 2) {
    plan.stages.push_back({Stage::compare, first_vector, vectors, 0, distance});
  }
}

// Comparing mirrored wires first lets every comparator point the same way, so that missing wires
// at the end act as padding.
void append_merge(BitonicPlan& plan, unsigned first_vector, unsigned vectors, unsigned run) {
  plan.stages.push_back({Stage::compare, first_vector, vectors, 0, 2 * run - 1});
  append_half_cleaners(plan, first_vector, vectors, run / 2);
}

void append_sort(BitonicPlan& plan, unsigned first_vector, unsigned filled_vectors,
                 unsigned vectors) {
  const unsigned block = std::bit_floor(vectors);
  if (block == vectors) {
    plan.stages.push_back({Stage::sort_columns, first_vector, vectors, filled_vectors});
    for (unsigned run = vectors; run < vectors * plan.lanes; run *= 2) {
      append_merge(plan, first_vector, vectors, run);
    }
  } else {
    // The two sorts take turns, since either alone waits on its own latency.
    std::array<BitonicPlan, 2> sorts{{{plan.lanes, block, {}}, {plan.lanes, vectors - block, {}}}};
    append_sort(sorts[0], first_vector, block, block);
    append_sort(sorts[1], first_vector + block, filled_vectors - block, vectors - block);
    for (size_t i = 0; i < std::max(sorts[0].stages.size(), sorts[1].stages.size()); ++i) {
      for (const BitonicPlan& sort : sorts) {
        if (i < sort.stages.size()) plan.stages.push_back(sort.stages[i]);
      }
    }
    append_merge(plan, first_vector, vectors, block * plan.lanes);
  }
  plan.stages.push_back({Stage::gather_vectors, first_vector, vectors});
}

}  // namespace

BitonicPlan plan_bitonic_sort(unsigned lanes, unsigned filled_vectors, unsigned vectors) {
  BitonicPlan plan{lanes, vectors, {}};
  append_sort(plan, 0, filled_vectors, vectors);
  return plan;
}

BitonicPlan plan_bitonic_clean(unsigned lanes, unsigned vectors) {
  BitonicPlan plan{lanes, vectors, {}};
  append_half_cleaners(plan, 0, vectors, std::bit_ceil(vectors * lanes) / 2);
  plan.stages.push_back({Stage::gather_vectors, 0, vectors});
  return plan;
}

unsigned cheapest_vector_count(unsigned filled_vectors) {
  return filled_vectors == 3 ? 4 : *std::ranges::lower_bound(kUsefulVectorCounts, filled_vectors);
}

Network network_of(const BitonicPlan& plan) {
  Network network{plan.vectors * plan.lanes, {}};
  for (const BitonicStage& stage : plan.stages) {
    const auto add = [&](unsigned low, unsigned high) {
      const unsigned first = stage.first_vector * plan.lanes;
      network.comparators.push_back(
          {static_cast<uint16_t>(first + low), static_cast<uint16_t>(first + high)});
    };
    if (stage.kind == Stage::sort_columns) {
      for (const Comparator pair :
           make_network(NetworkKind::best, stage.filled_vectors).comparators) {
        for (unsigned lane = 0; lane < plan.lanes; ++lane) {
          add(lane * stage.vectors + pair.low, lane * stage.vectors + pair.high);
        }
      }
    } else if (stage.kind == Stage::compare) {
      const unsigned wires = stage.vectors * plan.lanes;
      for (unsigned wire = 0; wire < wires; ++wire) {
        const unsigned partner = wire ^ stage.distance;
        if (wire < partner && partner < wires) add(wire, partner);
      }
    }
  }
  return network;
}

}  // namespace jitsort
