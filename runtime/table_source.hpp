#pragma once

#include "kernels/drivers/batches.hpp"
#include "runtime/dispatch_table.hpp"
#include "runtime/rule_kernels.hpp"

namespace jitsort {

// Kernels from the dispatch table, tuned on first use. Where tuning is impossible just now, because
// memory or descriptors are short or this is a callback of the tuner, built-in ones stand in.
class TableSource final : public KernelSource {
 public:
  TableSource(Item sorted, Direction sense) : KernelSource(sorted, sense) {}
  explicit TableSource(Problem problem) : TableSource(problem.item, problem.direction) {}

  const Kernel& kernel_for(Operation operation, size_t n) override {
    const Problem problem{item, direction, operation};
    const Kernel* const kernel =
        dispatch_table[problem_index(problem)][column_of(n)].load(std::memory_order_acquire);
    return kernel != nullptr ? *kernel : resolve(problem, n);
  }

  const Kernel* rule_kernel(Operation operation, size_t n, Ranks ranks) override {
    const Problem problem{item, direction, operation};
    const std::optional<const Kernel*> known =
        rule_kernels.find(RuleKernels::key_of(problem, n, ranks));
    return known ? *known : resolve_by_rule(problem, n, ranks);
  }

 private:
  const Kernel& resolve(Problem problem, size_t n) noexcept;
  static const Kernel* resolve_by_rule(Problem problem, size_t n, Ranks ranks) noexcept;

  bool has_given_up_ = false;
  // Set only once it has, because clearing them would take as long as a short sort.
  union {
    std::array<Kernel, kTunedOperations> stand_ins_;
  };
};

}  // namespace jitsort
