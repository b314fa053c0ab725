#include "kernels/networks/construct.hpp"

#include <numeric>

namespace jitsort {
namespace {

Wires every_other(const Wires& wires, size_t first) {
  Wires result;
  for (size_t i = first; i < wires.size(); i += 2) result.push_back(wires[i]);
  return result;
}

}  // namespace

void append_odd_even_merge(Network& network, const Wires& a, const Wires& b) {
  if (a.empty() || b.empty()) return;
  if (a.size() == 1 && b.size() == 1) return network.comparators.push_back({a[0], b[0]});
  std::array<Wires, 2> merged;
  for (size_t parity = 0; parity < 2; ++parity) {
    const Wires from_b = every_other(b, parity);
    merged[parity] = every_other(a, parity);
    append_odd_even_merge(network, merged[parity], from_b);
    merged[parity].insert(merged[parity].end(), from_b.begin(), from_b.end());
  }
  for (size_t i = 0; i < merged[1].size() && i + 1 < merged[0].size(); ++i) {
    const auto [low, high] = std::minmax(merged[1][i], merged[0][i + 1]);
    network.comparators.push_back({low, high});
  }
}

Network make_small_network(unsigned wires) {
  if (wires <= kMaxListedWires) return make_network(NetworkKind::best, wires);
  const unsigned first = wires / 2;
  Network network = make_network(NetworkKind::best, first);
  network.wires = wires;
  for (const auto [low, high] : make_network(NetworkKind::best, wires - first).comparators) {
    network.comparators.push_back(
        {static_cast<uint16_t>(first + low), static_cast<uint16_t>(first + high)});
  }
  Wires all(wires);
  std::iota(all.begin(), all.end(), 0);
  append_odd_even_merge(network, {all.begin(), all.begin() + first},
                        {all.begin() + first, all.end()});
  return network;
}

}  // namespace jitsort
