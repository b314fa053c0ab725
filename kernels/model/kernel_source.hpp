// How a driver gets the kernels that it runs.
#pragma once

#include <cstddef>

#include "kernels/model/served.hpp"
#include "kernels/model/spec.hpp"

namespace jitsort {

// The dispatch table or, while a candidate is on trial, the tuner.
class KernelFinder {
 public:
  // n >= 2, and at most what the operation takes. `arrays` is how many the caller is about to give
  // the kernel, which tells whether tuning would pay.
  [[nodiscard]] virtual const Kernel& find(const Problem& problem, size_t n,
                                           size_t arrays) const noexcept = 0;

  // If so, `find` is needed only where the cell is empty.
  bool follows_table = false;

 protected:
  ~KernelFinder() = default;
};

// The kernels for one item type and direction.
struct KernelSource {
  const KernelFinder& finder;
  Item item;
  Direction direction;

  template <class Kind>
  [[nodiscard, gnu::always_inline]] KernelOf<Kind> kernel(size_t n, size_t arrays = 1) const {
    if (finder.follows_table) [[likely]] {
      const ServedKernels::Cell& cell = served_for<Kind>.cell(item, direction, n);
      if (const Kernel* const served = cell.load(std::memory_order_acquire)) [[likely]]
        return KernelOf<Kind>(served);
    }
    return kernel<Kind>(n, arrays, {});
  }

  template <class Kind>
  [[nodiscard]] KernelOf<Kind> kernel(size_t n, size_t arrays, Ranks ranks) const {
    return KernelOf<Kind>(&finder.find({&Kind::kOperation, item, direction, ranks}, n, arrays));
  }
};

}  // namespace jitsort
