#pragma once

#include "kernels/model/kernel_source.hpp"
#include "runtime/dispatch/dispatch_table.hpp"

namespace jitsort {

// Kernels from the dispatch table. Where a cell is empty, a starter serves, and the call pays
// towards the tuning of its slot.
class TableFinder final : public KernelFinder {
 public:
  constexpr TableFinder() { follows_table = true; }

  [[nodiscard]] const Kernel& find(const Problem& problem, size_t n,
                                   size_t arrays) const noexcept override;
};

inline constexpr TableFinder kTableFinder;

inline KernelSource kernels_for(const ItemLayout& type, Direction direction) {
  return {kTableFinder, type.served_by, direction};
}

}  // namespace jitsort
