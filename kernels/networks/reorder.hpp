#pragma once

#include "kernels/networks/network.hpp"

namespace jitsort {

// The same network in an order that needs fewer loads where only `seats` items fit in registers.
Network reorder_for_locality(const Network& network, unsigned seats);

// That order, as indices of comparators. Here the two wires of one may be the same.
std::vector<size_t> order_for_locality(const Network& network, unsigned seats);

}  // namespace jitsort
