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

}  // namespace jitsort
