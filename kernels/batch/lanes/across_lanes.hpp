// One array a lane: a network's comparator is then a min and a max for all of them, with no
// shuffle.
#pragma once

#include <cstddef>

#include "kernels/codegen/item_ops.hpp"
#include "kernels/codegen/transpose.hpp"
#include "kernels/model/spec.hpp"
#include "kernels/networks/network.hpp"

namespace jitsort {

// These two sort whole arrays, and have no use for the ranks.
void schedule_row_lanes(ItemOps& item_ops, const Network& network, Ranks);
void schedule_column_lanes(ItemOps& item_ops, const Network& network, Ranks);

// For kernels that read a list of arrays: where the list is, and a scratch register.
enum : Reg { kStartsReg = kFirstFreeReg, kStartReg };
ArrayAddress listed_arrays(VectorProgram& program);
void advance_by_field(VectorProgram& program, Reg reg, size_t field);

// Each vector holds one word of every array.
void sort_transposed(ItemOps& item_ops, const Network& network, std::vector<Value>& columns);

}  // namespace jitsort
