#pragma once

#include <cstddef>

#include "kernels/kernel.hpp"
#include "kernels/spec.hpp"

namespace jitsort {

// Arrays up to this length may share vectors.
inline constexpr size_t kMaxLaneItems = 48;

// The kernels for one item type and direction.
class KernelSource {
 public:
  KernelSource(Item sorted, Direction sense) : item(sorted), direction(sense) {}
  virtual ~KernelSource() = default;

  // n >= 2, and for rows and columns at most kMaxLaneItems.
  virtual const Kernel& kernel_for(Operation operation, size_t n) = 0;

  // For the operations that are never tuned; there may be none.
  virtual const Kernel* rule_kernel(Operation /*operation*/, size_t /*n*/, Ranks /*ranks*/) {
    return nullptr;
  }

  const Item item;
  const Direction direction;
};

}  // namespace jitsort
