// Networks that put only some items in place.
#pragma once

#include "kernels/networks/network.hpp"

namespace jitsort {

// The smallest network at hand whose wires `first` to `first + count - 1` end as a sort leaves
// them. Beyond 64 wires, those must lie within the first 64.
Network make_selection_network(unsigned wires, unsigned first, unsigned count);

}  // namespace jitsort
