// Networks in plain C++, with the paper's three portable swaps.
#pragma once

#include "kernels/kernel.hpp"
#include "kernels/spec.hpp"

namespace jitsort {

// Sorts n items by their keys as unsigned numbers, ascending.
template <Swap kSwap>
Entry portable_network(Item item, NetworkKind network, size_t n);

// Serves every other order: turns keys into ranks, calls part 0, and turns them back.
Entry by_rank_entry(Item item);

}  // namespace jitsort
