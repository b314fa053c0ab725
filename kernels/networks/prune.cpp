#include "kernels/networks/prune.hpp"

#include "kernels/networks/construct.hpp"
#include "kernels/networks/known_medians.hpp"

namespace jitsort {
namespace {

// Drops the comparators on which those wires do not depend.
Network pruned(const Network& network, unsigned first, unsigned count) {
  std::vector<bool> is_needed(network.wires);
  std::fill_n(is_needed.begin() + first, count, true);
  Network result{network.wires, {}};
  for (size_t i = network.comparators.size(); i-- > 0;) {
    const auto [low, high] = network.comparators[i];
    if (!is_needed[low] && !is_needed[high]) continue;
    is_needed[low] = is_needed[high] = true;
    result.comparators.push_back({low, high});
  }
  std::reverse(result.comparators.begin(), result.comparators.end());
  return result;
}

Network mirrored(Network network) {
  for (Comparator& pair : network.comparators) {
    pair = {static_cast<uint16_t>(network.wires - 1 - pair.high),
            static_cast<uint16_t>(network.wires - 1 - pair.low)};
  }
  return network;
}

// Sorts groups of `kept` wires, and merges them two at a time, keeping the first `kept` of each
// merge. Pruning a whole sort would keep far more.
Network tournament(unsigned wires, unsigned kept) {
  Network network{wires, {}};
  const auto group = [&](unsigned start) {
    Wires members;
    for (unsigned wire = start; wire < std::min(start + kept, wires); ++wire)
      members.push_back(static_cast<uint16_t>(wire));
    return members;
  };
  for (unsigned start = 0; start < wires; start += kept) {
    const Wires members = group(start);
    for (const auto [low, high] : make_small_network(members.size()).comparators)
      network.comparators.push_back({members[low], members[high]});
  }
  for (unsigned distance = kept; distance < wires; distance *= 2) {
    for (unsigned start = 0; start + distance < wires; start += 2 * distance)
      append_odd_even_merge(network, group(start), group(start + distance));
  }
  return network;
}

}  // namespace

Network make_selection_network(unsigned wires, unsigned first, unsigned count) {
  std::vector<Network> candidates{tournament(wires, first + count)};
  if (wires <= 2 * kMaxListedWires) {
    candidates.insert(candidates.begin(), make_small_network(wires));
    candidates.push_back(mirrored(tournament(wires, wires - first)));
  }
  if (wires <= kMaxListedWires && first >= (wires - 1) / 2 && first + count <= wires / 2 + 1) {
    std::vector<Comparator>& list = candidates.emplace_back(Network{wires, {}}).comparators;
    append_decoded(list, kMedianNetworks[wires]);
    if (wires % 2 == 0)
      list.push_back({static_cast<uint16_t>(wires / 2 - 1), static_cast<uint16_t>(wires / 2)});
  }
  for (Network& candidate : candidates) candidate = pruned(candidate, first, count);
  return *std::ranges::min_element(
      candidates, {}, [](const Network& network) { return network.comparators.size(); });
}

}  // namespace jitsort
