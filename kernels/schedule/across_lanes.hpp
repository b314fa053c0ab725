// One array a lane: a network's comparator is then a min and a max for all of them, with no
// shuffle.
#pragma once

#include <cstddef>

#include "kernels/kernel.hpp"
#include "kernels/networks/network.hpp"
#include "kernels/schedule/row_ops.hpp"

namespace jitsort {

// The context of a rows kernel, which sorts n >= 1 blocks of `lanes` arrays. An array may appear
// more than once in its block.
struct RowsJob {
  const size_t* starts;  // of a block's arrays, in words from `data`
  size_t starts_step;    // bytes from one block's list to the next
  size_t data_step;      // bytes that `data` moves after each block
  size_t is_packed;      // non-zero: all arrays of all blocks lie back to back

  // For the kernel that calls `single` on each array.
  const Kernel* single;
  size_t length;
};

// The context of a columns kernel, which sorts n >= lanes columns.
struct ColumnsJob {
  size_t row_bytes;

  // For the kernel that copies each column out and calls `single`.
  const Kernel* single;
  size_t length;
};

// The context of a select kernel, which reads n >= 1 blocks of `lanes` arrays.
struct RowSelectJob {
  const size_t* starts;  // of a block's arrays, in words from `data`
  size_t data_step;
  void* out;  // receives the chosen items of one array after another
};

void schedule_row_lanes(RowOps& rows, const Network& network);
void schedule_column_lanes(RowOps& rows, const Network& network);
void schedule_row_select(RowOps& rows, const Network& network, unsigned first, unsigned count);

}  // namespace jitsort
