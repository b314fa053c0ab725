// Argsort without a sort: an item's rank is the number of items that precede it.
#pragma once

#include "kernels/argsort_job.hpp"
#include "kernels/schedule/row_ops.hpp"

namespace jitsort {

inline constexpr unsigned kMaxRankedItems = 32;

// For exactly n >= lanes keys.
void schedule_ranking(RowOps& rows, unsigned n);

}  // namespace jitsort
