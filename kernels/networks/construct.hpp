// Builds networks. A List is anything with push_back: the portable kernels unroll the same
// comparators at compile time, where they cannot use std::vector.
#pragma once

#include <algorithm>
#include <vector>

#include "kernels/networks/known_networks.hpp"
#include "kernels/networks/network.hpp"

namespace jitsort {

struct FixedList {
  std::array<Comparator, 65> items{};  // Bose-Nelson for 16
  size_t count = 0;

  constexpr void push_back(Comparator pair) { items.at(count++) = pair; }
  [[nodiscard]] constexpr size_t size() const { return count; }
  [[nodiscard]] constexpr const Comparator* begin() const { return items.data(); }
  [[nodiscard]] constexpr const Comparator* end() const { return items.data() + count; }
};

// Bose and Nelson's merge of the sorted runs [a, a + a_size) and [b, b + b_size).
template <class List>
constexpr void append_bose_nelson_merge(List& list, unsigned a, unsigned a_size, unsigned b,
                                        unsigned b_size) {
  const auto add = [&](unsigned low, unsigned high) {
    list.push_back({static_cast<uint16_t>(low), static_cast<uint16_t>(high)});
  };
  if (a_size == 1 && b_size == 1) {
    add(a, b);
  } else if (a_size == 1 && b_size == 2) {
    add(a, b + 1);
    add(a, b);
  } else if (a_size == 2 && b_size == 1) {
    add(a, b);
    add(a + 1, b);
  } else {
    const unsigned a_half = a_size / 2;
    const unsigned b_half = a_size % 2 == 1 ? b_size / 2 : (b_size + 1) / 2;
    append_bose_nelson_merge(list, a, a_half, b, b_half);
    append_bose_nelson_merge(list, a + a_half, a_size - a_half, b + b_half, b_size - b_half);
    append_bose_nelson_merge(list, a + a_half, a_size - a_half, b, b_half);
  }
}

// What BN-R runs after it has called the kernels for size / 2 items and for the rest.
template <class List>
constexpr void append_merge_of_halves(List& list, unsigned first, unsigned size) {
  append_bose_nelson_merge(list, first, size / 2, first + size / 2, size - size / 2);
}

template <class List>
constexpr void append_bose_nelson(List& list, unsigned first, unsigned size) {
  if (size < 2) return;
  append_bose_nelson(list, first, size / 2);
  append_bose_nelson(list, first + size / 2, size - size / 2);
  append_merge_of_halves(list, first, size);
}

template <class List>
constexpr void append_bose_nelson_by_layer(List& list, unsigned wires) {
  List local;
  append_bose_nelson(local, 0, wires);
  for (unsigned layer = 1; list.size() < local.size(); ++layer) {
    std::array<unsigned, kMaxListedWires> depth{};
    for (const Comparator pair : local) {
      depth[pair.low] = depth[pair.high] = std::max(depth[pair.low], depth[pair.high]) + 1;
      if (depth[pair.low] == layer) list.push_back(pair);
    }
  }
}

template <class List>
constexpr void append_decoded(List& list, std::string_view text) {
  const auto wire = [](char digit) {
    return static_cast<uint16_t>(digit <= '9' ? digit - '0' : digit - 'a' + 10);
  };
  for (size_t i = 0; i < text.size(); i += 2) {
    if (text[i] == ' ') ++i;
    list.push_back({wire(text[i]), wire(text[i + 1])});
  }
}

// Up to kMaxListedWires.
template <class List>
constexpr List comparators_of(NetworkKind kind, unsigned wires) {
  List list;
  if (kind == NetworkKind::shallow && !kShallowerNetworks[wires].empty()) {
    append_decoded(list, kShallowerNetworks[wires]);
  } else if (kind == NetworkKind::best || kind == NetworkKind::shallow) {
    append_decoded(list, kSmallestNetworks[wires]);
  } else if (kind == NetworkKind::bose_nelson_parallel) {
    append_bose_nelson_by_layer(list, wires);
  } else {
    append_bose_nelson(list, 0, wires);
  }
  return list;
}

inline Network make_network(NetworkKind kind, unsigned wires) {
  return {wires, comparators_of<std::vector<Comparator>>(kind, wires)};
}

using Wires = std::vector<uint16_t>;

// Batcher's odd-even merge of two sorted runs, all of whose first run's wires are the lower.
void append_odd_even_merge(Network& network, const Wires& a, const Wires& b);

// For up to twice kMaxListedWires: the smallest known networks on both halves, then a merge.
Network make_small_network(unsigned wires);

// Puts each comparator in the earliest layer that its wires allow.
inline std::vector<Layer> layers_of(const Network& network) {
  std::vector<Layer> layers;
  std::vector<size_t> depth(network.wires, 0);
  for (const Comparator pair : network.comparators) {
    const size_t layer = std::max(depth[pair.low], depth[pair.high]);
    if (layer == layers.size()) layers.emplace_back().reserve(network.wires);
    layers[layer].push_back(pair);
    depth[pair.low] = depth[pair.high] = layer + 1;
  }
  return layers;
}

}  // namespace jitsort
