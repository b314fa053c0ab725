#include <numeric>

#include "kernels/codegen/item_ops.hpp"
#include "kernels/networks/construct.hpp"
#include "kernels/sort/lanes/lanes.hpp"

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
void schedule_one_vector(ItemOps& item_ops, const Network& network) {
  const unsigned half = item_ops.lanes() / 2;
  const unsigned overlap = item_ops.lanes() - network.wires;
  const auto wire_in = [&](unsigned lane) { return lane < half ? lane : lane - overlap; };
  const auto lane_of = [&](unsigned wire) { return wire < half ? wire : wire + overlap; };
  const Address second_half = item_ops.item_at(static_cast<int>(wire_in(half)));

  item_ops.program.note("load");
  ItemVector vector = item_ops.load(item_ops.item_at(0), second_half);
  const std::vector<Layer> layers = layers_of(network);
  for (size_t i = 0; i < layers.size(); ++i) {
    note_layer(item_ops.program, i, layers[i]);
    const std::vector<unsigned> partner = partners_in(layers[i], network.wires);
    LaneMask high = 0;
    const Pattern partners = item_ops.pattern([&](unsigned lane) {
      const unsigned wire = wire_in(lane);
      if (partner[wire] < wire) high |= 1U << lane;
      return partner[wire] == wire ? lane : lane_of(partner[wire]);
    });
    vector = item_ops.exchange_within(vector, partners, high);
  }
  item_ops.program.note("store");
  item_ops.store(vector, item_ops.item_at(0), second_half);
}

void schedule_two_vectors(ItemOps& item_ops, const Network& network) {
  const unsigned lanes = item_ops.lanes();
  const unsigned second = network.wires - lanes;
  std::vector<int> position(network.wires);
  for (unsigned wire = 0; wire < network.wires; ++wire) {
    position[wire] = static_cast<int>(wire < lanes ? wire : wire - second + lanes);
  }

  item_ops.program.note("load");
  ItemVector low = item_ops.load(item_ops.item_at(0));
  const LaneMask in_low_too = (uint64_t{1} << (lanes - std::max(second, 1U))) - 1;
  ItemVector high = item_ops.load(item_ops.item_at(static_cast<int>(second)), in_low_too);
  std::vector<Layer> layers = layers_of(network);
  for (size_t i = 0; i < layers.size(); ++i) {
    Layer& layer = layers[i];
    note_layer(item_ops.program, i, layer);
    const LaneMask active = assign_lanes(layer, network.wires, lanes);
    const auto gather = [&](uint16_t Comparator::*end) {
      return item_ops.permute(low, high, item_ops.pattern([&](unsigned lane) {
        return lane < layer.size() ? position[layer[lane].*end] : Pattern::kAny;
      }));
    };
    const ItemVector low_ends = gather(&Comparator::low);
    const ItemVector high_ends = gather(&Comparator::high);
    std::tie(low, high) = item_ops.exchange(low_ends, high_ends, active);
    for (unsigned lane = 0; lane < layer.size(); ++lane) {
      position[layer[lane].high] = static_cast<int>(lanes + lane);
      position[layer[lane].low] = static_cast<int>(lane);
    }
  }
  item_ops.program.note("store");
  for (const unsigned first : {0U, second}) {
    const Pattern in_order =
        item_ops.pattern([&](unsigned lane) { return position[first + lane]; });
    item_ops.store(item_ops.permute(low, high, in_order),
                   item_ops.item_at(static_cast<int>(first)));
  }
}

}  // namespace jitsort
