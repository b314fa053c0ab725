// Runs a bitonic plan on vectors held in registers.
#pragma once

#include <vector>

#include "kernels/codegen/item_ops.hpp"
#include "kernels/networks/bitonic.hpp"

namespace jitsort {

// Returns the vectors in wire order. `input` lacks the plan's padding vectors.
// Where padding must never pass an item with an equal key, `padded_lanes` lists, for each of the
// plan's vectors, the lanes that hold it; otherwise it is empty.
std::vector<ItemVector> run_bitonic_plan(ItemOps& ops, const BitonicPlan& plan,
                                         std::vector<ItemVector> input,
                                         const std::vector<LaneMask>& padded_lanes = {});

}  // namespace jitsort
