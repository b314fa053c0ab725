#pragma once

#include <optional>

#include "kernels/drivers/batches.hpp"
#include "runtime/dispatch_table.hpp"

namespace jitsort {

// Kernels from the dispatch table, tuned on first use. Where tuning is impossible just now, because
// memory is short or this is a callback of the tuner, built-in ones stand in.
class TableSource final : public KernelSource {
 public:
  using KernelSource::KernelSource;
  explicit TableSource(Problem problem) : KernelSource(problem.item, problem.direction) {}

  const Kernel& kernel_for(Operation operation, size_t n) override {
    const Problem problem{item, direction, operation};
    const Kernel* const kernel =
        dispatch_table[problem_index(problem)][column_of(n)].load(std::memory_order_acquire);
    return kernel != nullptr ? *kernel : resolve(problem, n);
  }

  const Kernel* row_selector(size_t n, Ranks ranks) override;

 private:
  const Kernel& resolve(Problem problem, size_t n) noexcept;

  bool has_given_up_ = false;
  std::array<std::optional<Kernel>, kTunedOperations> stand_ins_;
};

}  // namespace jitsort
