// The operation that gives, for a run of ranks, the row at which argsort finds each in each column.
// The indices are as wide as the keys, and no NaNs are counted.
#pragma once

#include "kernels/batch/batch.hpp"

namespace jitsort {

struct OrderColumns {
  using Job = const ColumnRanksJob;
  static const Operation kOperation;
};

// As ColumnSelect, but each key carries its index, which also breaks ties.
struct ColumnOrder {
  static const Family kFamily;
};

}  // namespace jitsort
