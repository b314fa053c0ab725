// Whole kernels around the bitonic plans.
#pragma once

#include "kernels/networks/bitonic.hpp"
#include "kernels/schedule/row_ops.hpp"
#include "kernels/spec.hpp"

namespace jitsort {

// Sorts the array in place. All of `sizes` fill the first row. Part 0 takes the rare array that
// floating-point comparisons, or a range of sizes of 16-byte items, cannot serve.
void schedule_bitonic_sort(RowOps& rows, const BitonicPlan& plan, SizeRange sizes);

struct ByKeyJob {
  void* values;  // as wide as the keys
  size_t is_done;
};

// Sorts keys and their values. A network is not stable, so if any keys tie it writes nothing.
void schedule_bitonic_by_key(RowOps& rows, const BitonicPlan& plan, SizeRange sizes,
                             bool has_floats);

// The parts of the block merge. Runs a plan on `filled_rows` rows of scratch memory at `data`.
void schedule_scratch_block(RowOps& rows, const BitonicPlan& plan, unsigned filled_rows);

// Copy n >= lanes items from `data` to scratch memory at `context`, with padding after them; and
// back.
void schedule_pack(RowOps& rows, unsigned padding_rows);
void schedule_unpack(RowOps& rows);

// Compares n rows from `data` down, mirrored, with n rows from `context` up. The latter stay
// mirrored, which the cleaning that follows does not mind.
void schedule_flip(RowOps& rows);

// Compares n rows from `data` up with n rows from `context` up.
void schedule_halve(RowOps& rows);

}  // namespace jitsort
