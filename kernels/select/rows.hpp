// The items of given ranks from each row of a matrix, which does not change.
#pragma once

#include "kernels/batch/batch.hpp"

namespace jitsort {

// A select kernel reads n >= 1 blocks of `lanes` rows.
struct RowSelectJob {
  const size_t* starts;  // of a block's rows, in words from `data`
  size_t data_step;
  void* out;  // receives the chosen items of one row after another

  // For the kernel that copies each row and calls `single`.
  const Kernel* single = nullptr;
  size_t length = 0;
  size_t item_bytes = 0;
  Ranks ranks{};
};

struct SelectRows {
  using Job = const RowSelectJob;
  static const Operation kOperation;
};

// Writes the items to `out`, back to back. Throws std::bad_alloc before it writes any.
void select_from_rows(const ItemLayout& type, const void* data, const Arrays& rows, Ranks ranks,
                      void* out, const KernelSource& source, const Workers& workers);

// With one select kernel, for the source's own type. False, with nothing done, if the matrix does
// not suit one.
bool select_by_kernel(const Matrix& matrix, Ranks ranks, void* out, const KernelSource& source);

// The kernel that does not share vectors.
void select_row_by_row(const std::byte* data, size_t rows, const RowSelectJob& job);

}  // namespace jitsort
