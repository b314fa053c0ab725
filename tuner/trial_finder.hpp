#pragma once

#include "kernels/model/operation.hpp"
#include "kernels/model/trial.hpp"
#include "kernels/starter/starter_set.hpp"

namespace jitsort {

// Gives a trial its candidate. `helper` is the kernel that the operation builds on, for the slot's
// sizes. Starters of that level stand for it at other sizes, or if there is none.
class TrialFinder final : public KernelFinder {
 public:
  TrialFinder(const Slot& slot, const Kernel& candidate, const Kernel* helper,
              Isa level = Isa::portable)
      : slot_(slot), candidate_(candidate), helper_(helper), level_(level) {}

  [[nodiscard]] const Kernel& find(const Problem& wanted, size_t n,
                                   size_t) const noexcept override {
    const Operation& operation = *wanted.operation;
    if (&operation == slot_.operation) return candidate_;
    if (&operation != slot_.operation->builds_on)
      return operation.stand_in(wanted.item, wanted.direction);
    if (helper_ != nullptr && slot_.sizes.covers({n, n})) return *helper_;
    // A search for each array would be timed with the candidate.
    const Kernel*& known = starters_[sort_slot_index(n)];
    if (known == nullptr) {
      const std::optional<Starter> starter = find_starter({wanted, operation.slot_of(n)}, level_);
      known = starter ? starter->kernel : &operation.stand_in(wanted.item, wanted.direction);
    }
    return *known;
  }

  [[nodiscard]] KernelSource source() const { return {*this, slot_.item, slot_.direction}; }

 private:
  const Slot& slot_;
  const Kernel& candidate_;
  const Kernel* helper_;
  Isa level_;
  mutable std::array<const Kernel*, sort_slot_index(kUnbounded) + 1> starters_{};
};

}  // namespace jitsort
