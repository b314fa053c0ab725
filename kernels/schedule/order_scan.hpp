// Checks whether an array is in order already.
#pragma once

#include <functional>

#include "kernels/schedule/row_ops.hpp"

namespace jitsort {

// The scan needs more than this many items. Four comparisons a step make its first branch
// predictable on random keys.
constexpr unsigned order_scan_step(unsigned lanes) { return lanes < 4 ? 4 : lanes; }

// Runs `sort` unless the array is in order, and then `instead`, if there is one.
void schedule_unless_sorted(RowOps& rows, const std::function<void()>& sort,
                            const std::function<void()>& instead = {});

// A part. Its context is a size_t that receives n if the array is in order, or else the start of
// the first step that has an item which sorts after the next.
void schedule_order_scan(RowOps& rows);

}  // namespace jitsort
