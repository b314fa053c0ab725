// The stable merge of two arrays, for any type. Its loops are those that sort uses for runs, in
// kernels/sort/merge/. Nothing here allocates or fails. A source is that of the item which serves
// the type. Order is the stable sorts': both zeros are equal, and so are all NaNs.
#pragma once

#include "kernels/model/kernel_source.hpp"
#include "kernels/sort/merge/merger.hpp"

namespace jitsort {

// The first index whose item sorts after the next, or run.n.
size_t find_stable_descent(const ItemLayout& type, SortedRun run, const KernelSource& source);

// Both runs are in order, and `out` overlaps neither.
void merge_items(const ItemLayout& type, SortedRun first, SortedRun second, void* out,
                 const KernelSource& source);

}  // namespace jitsort
