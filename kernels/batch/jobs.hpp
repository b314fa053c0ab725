#pragma once

#include <cstddef>

#include "kernels/model/kernel_source.hpp"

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

  // For the drivers. One of them copies each column out and calls `single`.
  const Kernel* kernel = nullptr;
  const Kernel* single = nullptr;
  size_t length = 0;
  Item item{};
};

// The hardware follows only a few rows at once, so kernels that read many fetch this far ahead.
inline constexpr ptrdiff_t kColumnPrefetchBytes = 256;

// Gives a run of ranks from each of n >= lanes columns, which do not change.
struct ColumnRanksJob {
  ptrdiff_t row_bytes;
  std::byte* out;  // receives a row for each rank
  ptrdiff_t out_row_bytes;
  // For ascending floats: receives how many NaNs each column has, in numbers as wide as the keys.
  std::byte* nan_counts = nullptr;
  ptrdiff_t prefetch_bytes = kColumnPrefetchBytes;  // from each vector that is read

  // For the drivers.
  const Kernel* kernel = nullptr;
  size_t length = 0;
  Ranks ranks{};
  Item item{};
  const KernelSource* source = nullptr;
};

}  // namespace jitsort
