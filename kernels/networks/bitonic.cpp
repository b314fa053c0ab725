#include "kernels/networks/bitonic.hpp"

#include <bit>

#include "kernels/networks/construct.hpp"

namespace jitsort {
namespace {

using Stage = BitonicStage::Kind;

void append_half_cleaners(BitonicPlan& plan, unsigned first_row, unsigned rows, unsigned distance) {
  for (; distance != 0; distance /= 2) {
    plan.stages.push_back({Stage::compare, first_row, rows, 0, distance});
  }
}

// Comparing mirrored wires first lets every comparator point the same way, so that missing wires
// at the end act as padding.
void append_merge(BitonicPlan& plan, unsigned first_row, unsigned rows, unsigned run) {
  plan.stages.push_back({Stage::compare, first_row, rows, 0, 2 * run - 1});
  append_half_cleaners(plan, first_row, rows, run / 2);
}

void append_sort(BitonicPlan& plan, unsigned first_row, unsigned filled_rows, unsigned rows) {
  const unsigned block = std::bit_floor(rows);
  if (block == rows) {
    plan.stages.push_back({Stage::sort_columns, first_row, rows, filled_rows});
    for (unsigned run = rows; run < rows * plan.lanes; run *= 2) {
      append_merge(plan, first_row, rows, run);
    }
  } else {
    // The two sorts take turns, since either alone waits on its own latency.
    std::array<BitonicPlan, 2> sorts{{{plan.lanes, block, {}}, {plan.lanes, rows - block, {}}}};
    append_sort(sorts[0], first_row, block, block);
    append_sort(sorts[1], first_row + block, filled_rows - block, rows - block);
    for (size_t i = 0; i < std::max(sorts[0].stages.size(), sorts[1].stages.size()); ++i) {
      for (const BitonicPlan& sort : sorts) {
        if (i < sort.stages.size()) plan.stages.push_back(sort.stages[i]);
      }
    }
    append_merge(plan, first_row, rows, block * plan.lanes);
  }
  plan.stages.push_back({Stage::gather_rows, first_row, rows});
}

}  // namespace

BitonicPlan plan_bitonic_sort(unsigned lanes, unsigned filled_rows, unsigned rows) {
  BitonicPlan plan{lanes, rows, {}};
  append_sort(plan, 0, filled_rows, rows);
  return plan;
}

BitonicPlan plan_bitonic_clean(unsigned lanes, unsigned rows) {
  BitonicPlan plan{lanes, rows, {}};
  append_half_cleaners(plan, 0, rows, std::bit_ceil(rows * lanes) / 2);
  plan.stages.push_back({Stage::gather_rows, 0, rows});
  return plan;
}

unsigned cheapest_row_count(unsigned filled_rows) {
  return filled_rows == 3 ? 4 : *std::ranges::lower_bound(kUsefulRowCounts, filled_rows);
}

Network network_of(const BitonicPlan& plan) {
  Network network{plan.rows * plan.lanes, {}};
  for (const BitonicStage& stage : plan.stages) {
    const auto add = [&](unsigned low, unsigned high) {
      const unsigned first = stage.first_row * plan.lanes;
      network.comparators.push_back(
          {static_cast<uint16_t>(first + low), static_cast<uint16_t>(first + high)});
    };
    if (stage.kind == Stage::sort_columns) {
      for (const Comparator pair : make_network(NetworkKind::best, stage.filled_rows).comparators) {
        for (unsigned lane = 0; lane < plan.lanes; ++lane) {
          add(lane * stage.rows + pair.low, lane * stage.rows + pair.high);
        }
      }
    } else if (stage.kind == Stage::compare) {
      const unsigned wires = stage.rows * plan.lanes;
      for (unsigned wire = 0; wire < wires; ++wire) {
        const unsigned partner = wire ^ stage.distance;
        if (wire < partner && partner < wires) add(wire, partner);
      }
    }
  }
  return network;
}

}  // namespace jitsort
