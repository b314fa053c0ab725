// Networks in plain C++, with the paper's three portable swaps.
#pragma once

#include "kernels/sort/network/network.hpp"

namespace jitsort {

// Sorts n items by their keys as unsigned numbers, ascending.
template <Swap kSwap>
Entry portable_network(Item item, NetworkKind network, size_t n);

// Serves every other order: turns keys into ordinals, calls part 0, and turns them back.
Entry by_ordinal_entry(Item item);

}  // namespace jitsort
