// Any network on exactly n items, in one vector or in two. Loads and stores overlap instead of
// being masked, because a masked store stalls the load of the array that follows it.
#pragma once

#include "kernels/codegen/generate.hpp"
#include "kernels/sort/loading.hpp"

namespace jitsort {

// lanes / 2 <= n <= lanes. A layer is a permute, a min and a masked max.
struct OneVector {
  Loading loading;

  static const Family kFamily;
};

// lanes <= n <= 2 * lanes. A layer gathers its low ends in one vector and its high ends in the
// other.
struct TwoVectors {
  Loading loading;

  static const Family kFamily;
};

void schedule_one_vector(ItemOps& item_ops, const Network& network);
void schedule_two_vectors(ItemOps& item_ops, const Network& network);

}  // namespace jitsort
