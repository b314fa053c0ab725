#pragma once

#include "kernels/model/kernel_source.hpp"
#include "runtime/dispatch/dispatch_table.hpp"

namespace jitsort {

// Kernels from the dispatch table, tuned on first use. Where tuning is impossible just now, because
// memory or descriptors are short or this is a callback of the tuner, built-in ones stand in.
class TableFinder final : public KernelFinder {
 public:
  constexpr TableFinder() { follows_table = true; }

  [[nodiscard]] const Kernel& find(const Problem& problem, size_t n) const noexcept override {
    const Kernel* const kernel = dispatch_table.find(problem, n);
    return kernel != nullptr ? *kernel : resolve(problem, n);
  }

 private:
  static const Kernel& resolve(Problem problem, size_t n) noexcept;
};

inline constexpr TableFinder kTableFinder;

inline KernelSource kernels_for(const ItemLayout& type, Direction direction) {
  return {kTableFinder, type.served_by, direction};
}

}  // namespace jitsort
