#pragma once

#include <cstddef>

#include "kernels/model/kernel.hpp"

namespace jitsort {

// A rows kernel sorts n >= 1 blocks of `lanes` arrays. An array may appear more than once in its
// block.
struct RowsJob {
  const size_t* starts;  // of a block's arrays, in words from `data`
  size_t starts_step;    // bytes from one block's list to the next
  size_t data_step;      // bytes that `data` moves after each block
  size_t is_packed;      // non-zero: all arrays of all blocks lie back to back

  // For the kernel that calls `single` on each array.
  const Kernel* single = nullptr;
  size_t length = 0;
  size_t word_bytes = 0;
};

// A columns kernel sorts n >= lanes columns.
struct ColumnsJob {
  size_t row_bytes;

  // For the kernel that copies each column out and calls `single`.
  const Kernel* single = nullptr;
  size_t length = 0;
  Item item{};
};

}  // namespace jitsort
