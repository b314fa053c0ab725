#pragma once

#include <cstddef>

#include "kernels/kernel.hpp"
#include "kernels/spec.hpp"

namespace jitsort {

// Arrays up to this length may share vectors.
inline constexpr size_t kMaxLaneItems = 48;

// Positions in sorted order.
struct Ranks {
  size_t first;
  size_t count;

  [[nodiscard]] size_t end() const { return first + count; }
};

// The kernels for one item type and direction.
class KernelSource {
 public:
  KernelSource(Item sorted, Direction sense) : item(sorted), direction(sense) {}
  virtual ~KernelSource() = default;

  // n >= 2, and for rows and columns at most kMaxLaneItems.
  virtual const Kernel& kernel_for(Operation operation, size_t n) = 0;

  // The row-select kernel for rows of 2 to kMaxLaneItems, if there is one.
  virtual const Kernel* row_selector(size_t /*n*/, Ranks /*ranks*/) { return nullptr; }

  const Item item;
  const Direction direction;
};

}  // namespace jitsort
