#include "kernels/networks/bitonic.hpp"

#include <algorithm>
#include <bit>
#include <functional>
#include <utility>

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

// By the 0-1 principle, it is enough to try each stretch of ones.
bool sorts_bitonic_inputs(const Network& network) {
  for (unsigned ones = 1; ones < network.wires; ++ones) {
    std::vector<uint32_t> inputs(network.wires);  // bit i is the input whose ones start at wire i
    for (unsigned i = 0; i < network.wires * ones; ++i)
      inputs[(i / ones + i % ones) % network.wires] |= 1U << i / ones;
    for (const auto [low, high] : network.comparators)
      inputs[high] |= std::exchange(inputs[low], inputs[low] & inputs[high]);
    if (std::any_of(inputs.begin(), inputs.end() - ones, std::identity{})) return false;
  }
  return true;
}

// A sorting network, less what bitonic inputs do not need.
Network make_prime_cleaner(unsigned wires) {
  Network network = make_network(NetworkKind::best, wires);
  for (size_t i = 0; i < network.comparators.size();) {
    Network shorter = network;
    shorter.comparators.erase(shorter.comparators.begin() + ptrdiff_t(i));
    sorts_bitonic_inputs(shorter) ? void(network = std::move(shorter)) : void(++i);
  }
  return network;
}

}  // namespace

// Batcher's rule: cut the wires into equal stretches, and sort across them. Each stretch is then
// bitonic, and holds the items that end in it.
Network make_bitonic_cleaner(unsigned wires) {
  Network network{wires, {}};
  for (unsigned length = wires, factor = 2; length > 1; length /= factor) {
    while (length % factor != 0) ++factor;
    const unsigned step = length / factor;
    const Network across = make_prime_cleaner(factor);
    for (unsigned first = 0; first < wires;
         first += first % step + 1 == step ? length - step + 1 : 1) {
      for (const auto [low, high] : across.comparators) {
        network.comparators.push_back({static_cast<uint16_t>(first + low * step),
                                       static_cast<uint16_t>(first + high * step)});
      }
    }
  }
  return network;
}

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
