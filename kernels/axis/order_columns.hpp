// The operation that gives, for a run of ranks, the row at which argsort finds each in each column.
// The indices are as wide as the keys, and no NaNs are counted.
#pragma once

#include "kernels/batch/batch.hpp"

namespace jitsort {

struct OrderColumns {
  using Job = const ColumnRanksJob;
  static const Operation kOperation;
};

// A network for the first few ranks stays small, so it takes longer columns than one for any.
inline constexpr size_t kMostOrderedRows = 128;
inline bool has_order_network(size_t n, Ranks ranks) {
  constexpr size_t kMostFirstRanks = 8;
  return n <= (ranks.end() <= kMostFirstRanks ? kMostOrderedRows : kMaxLaneItems);
}

// As ColumnSelect, but each key carries its index, which also breaks ties.
struct ColumnOrder {
  static const Family kFamily;
};

}  // namespace jitsort
