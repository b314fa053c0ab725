// Finds the runs of keys of any layout, in their stable order.
#pragma once

#include "kernels/sort/shortcuts/runs.hpp"
#include "kernels/stable/ordering.hpp"

namespace jitsort {

struct KeyRuns : Runs {
  bool has_reversed_ties = false;
};

// The sort whose scan and merge serve for runs. To borrow them is no reason to tune it.
inline const Kernel& sort_with_run_parts(const KeyLayout& layout, const KernelFinder& finder) {
  return *KernelSource{finder, layout.type.id, layout.direction}.kernel<Sort>(kMaxTabledSize + 1,
                                                                              0);
}

// As may_have_runs, and find_runs. Neither needs the Orderer's scratch memory.
bool keys_may_have_runs(const KeyLayout& layout, const std::byte* keys, size_t n);
KeyRuns find_key_runs(const Orderer& orderer, const std::byte* keys, size_t n, RunLimits limits);

}  // namespace jitsort
