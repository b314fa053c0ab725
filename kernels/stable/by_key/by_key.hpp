// Sorting a short array of keys and one of values together, without an argsort.
#pragma once

#include "kernels/model/spec.hpp"

namespace jitsort {

// A kernel may decline. It then changes nothing, and the caller goes by way of argsort.
struct ByKeyJob {
  void* values;  // as wide as the keys
  size_t is_done;
};

struct SortByKey {
  using Job = ByKeyJob;
  static const Operation kOperation;
};

// Eight of the widest vectors.
inline constexpr size_t kMostByKeyItems = 128;

}  // namespace jitsort
