// Any network on exactly n items, in one row or in two. Loads and stores overlap instead of being
// masked, because a masked store stalls the load of the array that follows it.
#pragma once

#include "kernels/networks/network.hpp"
#include "kernels/schedule/row_ops.hpp"

namespace jitsort {

// lanes / 2 <= n <= lanes. A layer is a permute, a min and a masked max.
void schedule_one_vector(RowOps& rows, const Network& network);

// lanes <= n <= 2 * lanes. A layer gathers its low ends in one row and its high ends in the other.
void schedule_two_vectors(RowOps& rows, const Network& network);

}  // namespace jitsort
