#pragma once

#include "kernels/networks/network.hpp"

namespace jitsort {

// Whether the network sorts every input of zeros and ones, and so, by the 0-1 principle, every
// input. It follows the sets of distinct outputs of connected groups of wires rather than all 2^n
// inputs, which keeps hundreds of wires within reach. At most 512 wires.
bool sorts_every_input(const Network& network);

// The same for `count` wires from `first` alone.
bool selects_from_every_input(const Network& network, unsigned first, unsigned count);

}  // namespace jitsort
