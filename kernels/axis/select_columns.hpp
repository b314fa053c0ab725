// The operation that gives a run of ranks from each column of a matrix of plain keys.
#pragma once

#include "kernels/batch/batch.hpp"

namespace jitsort {

struct SelectColumns {
  using Job = const ColumnRanksJob;
  static const Operation kOperation;
};

// One column a lane, and a network without the comparators that cannot change the ranks wanted.
struct ColumnSelect {
  uint16_t by_xor = 0;

  static const Family kFamily;
};

// The same in passes, for columns of any length.
struct SelectPasses {
  static const Family kFamily;
};

// Runs the kernel on any number of columns. The job lacks only the kernel.
void select_from_columns(KernelOf<SelectColumns> kernel, const std::byte* data, size_t columns,
                         ColumnRanksJob job);

}  // namespace jitsort
