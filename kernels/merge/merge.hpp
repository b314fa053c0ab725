// The stable merge of two arrays, for any type. Its loops are those that sort uses for runs, in
// kernels/sort/merge/. Nothing here allocates or fails. A source is that of the item which serves
// the type. Order is the stable sorts': both zeros are equal, and so are all NaNs.
#pragma once

#include <optional>

#include "kernels/model/kernel_source.hpp"
#include "kernels/sort/merge/merger.hpp"

namespace jitsort {

// The first item that sorts after the next.
struct Descent {
  unsigned run;  // 0 or 1
  size_t index;
};

// Writes nothing if a run is out of order. `out` overlaps neither.
std::optional<Descent> merge_if_sorted(const ItemLayout& type, SortedRun first, SortedRun second,
                                       void* out, const KernelSource& source);

}  // namespace jitsort
