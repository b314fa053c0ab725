// Runs a bitonic plan on rows held in registers.
#pragma once

#include <vector>

#include "kernels/networks/bitonic.hpp"
#include "kernels/schedule/row_ops.hpp"

namespace jitsort {

// Returns the rows in wire order. `input` lacks the plan's padding rows.
// Where padding must never pass an item with an equal key, `padded_lanes` lists, for each of the
// plan's rows, the lanes that hold it; otherwise it is empty.
std::vector<Row> run_bitonic_plan(RowOps& ops, const BitonicPlan& plan, std::vector<Row> input,
                                  const std::vector<LaneMask>& padded_lanes = {});

}  // namespace jitsort
