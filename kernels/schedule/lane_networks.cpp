#include "kernels/schedule/lane_networks.hpp"

#include <numeric>

#include "kernels/networks/construct.hpp"

namespace jitsort {
namespace {

void note_layer(VectorProgram& program, size_t index, const Layer& layer) {
  if (!program.scalar.notes.enabled()) return;
  std::string pairs;
  for (const Comparator wires : layer) pairs += concat(' ', wires.low, ':', wires.high);
  program.note("layer ", index + 1, ':', pairs);
}

std::vector<unsigned> partners_in(const Layer& layer, unsigned wires) {
  std::vector<unsigned> partner(wires);
  std::iota(partner.begin(), partner.end(), 0U);
  for (const Comparator pair : layer) {
    partner[pair.low] = pair.high;
    partner[pair.high] = pair.low;
  }
  return partner;
}

// The layer's comparators, then its idle wires. An idle wire is compared with itself while lanes
// suffice; the rest share lanes that the comparison must leave alone.
LaneMask assign_lanes(Layer& lanes, unsigned wires, unsigned lane_count) {
  const std::vector<unsigned> partner = partners_in(lanes, wires);
  std::vector<uint16_t> idle;
  for (unsigned wire = 0; wire < wires; ++wire) {
    if (partner[wire] == wire) idle.push_back(static_cast<uint16_t>(wire));
  }
  LaneMask active = all_lanes(lane_count);
  for (size_t i = 0; i < idle.size(); ++i) {
    const bool shares = lanes.size() + idle.size() - i > lane_count;
    if (shares) active &= ~(1U << lanes.size());
    lanes.push_back({idle[i], idle[shares ? i + 1 : i]});
    if (shares) ++i;
  }
  return active;
}

}  // namespace

// Where the halves overlap a wire has two lanes, and both follow it through the network.
void schedule_one_vector(RowOps& rows, const Network& network) {
  const unsigned half = rows.lanes() / 2;
  const unsigned overlap = rows.lanes() - network.wires;
  const auto wire_in = [&](unsigned lane) { return lane < half ? lane : lane - overlap; };
  const auto lane_of = [&](unsigned wire) { return wire < half ? wire : wire + overlap; };
  const Address second_half = rows.item_at(static_cast<int>(wire_in(half)));

  rows.program.note("load");
  Row row = rows.load(rows.item_at(0), second_half);
  const std::vector<Layer> layers = layers_of(network);
  for (size_t i = 0; i < layers.size(); ++i) {
    note_layer(rows.program, i, layers[i]);
    const std::vector<unsigned> partner = partners_in(layers[i], network.wires);
    LaneMask high = 0;
    const Pattern partners = rows.pattern([&](unsigned lane) {
      const unsigned wire = wire_in(lane);
      if (partner[wire] < wire) high |= 1U << lane;
      return partner[wire] == wire ? lane : lane_of(partner[wire]);
    });
    row = rows.exchange_within(row, partners, high);
  }
  rows.program.note("store");
  rows.store(row, rows.item_at(0), second_half);
}

void schedule_two_vectors(RowOps& rows, const Network& network) {
  const unsigned lanes = rows.lanes();
  const unsigned second = network.wires - lanes;
  std::vector<int> position(network.wires);
  for (unsigned wire = 0; wire < network.wires; ++wire) {
    position[wire] = static_cast<int>(wire < lanes ? wire : wire - second + lanes);
  }

  rows.program.note("load");
  Row low = rows.load(rows.item_at(0));
  Row high = rows.load(rows.item_at(static_cast<int>(second)));
  std::vector<Layer> layers = layers_of(network);
  for (size_t i = 0; i < layers.size(); ++i) {
    Layer& layer = layers[i];
    note_layer(rows.program, i, layer);
    const LaneMask active = assign_lanes(layer, network.wires, lanes);
    const auto gather = [&](uint16_t Comparator::*end) {
      return rows.permute(low, high, rows.pattern([&](unsigned lane) {
        return lane < layer.size() ? position[layer[lane].*end] : Pattern::kAny;
      }));
    };
    const Row low_ends = gather(&Comparator::low);
    const Row high_ends = gather(&Comparator::high);
    std::tie(low, high) = rows.exchange(low_ends, high_ends, active);
    for (unsigned lane = 0; lane < layer.size(); ++lane) {
      position[layer[lane].high] = static_cast<int>(lanes + lane);
      position[layer[lane].low] = static_cast<int>(lane);
    }
  }
  rows.program.note("store");
  for (const unsigned first : {0U, second}) {
    const Pattern in_order = rows.pattern([&](unsigned lane) { return position[first + lane]; });
    rows.store(rows.permute(low, high, in_order), rows.item_at(static_cast<int>(first)));
  }
}

}  // namespace jitsort
