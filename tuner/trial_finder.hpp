#pragma once

#include "kernels/model/operation.hpp"
#include "kernels/model/trial.hpp"

namespace jitsort {

// Gives a trial its candidate. `helper` is the kernel that the operation builds on; without one, a
// stand-in takes its place.
class TrialFinder final : public KernelFinder {
 public:
  TrialFinder(const Problem& problem, const Kernel& candidate, const Kernel* helper)
      : problem_(problem), candidate_(candidate), helper_(helper) {}

  [[nodiscard]] const Kernel& find(const Problem& wanted, size_t, size_t) const noexcept override {
    if (wanted.operation == problem_.operation) return candidate_;
    return helper_ != nullptr ? *helper_
                              : wanted.operation->stand_in(wanted.item, wanted.direction);
  }

  [[nodiscard]] KernelSource source() const { return {*this, problem_.item, problem_.direction}; }

 private:
  const Problem& problem_;
  const Kernel& candidate_;
  const Kernel* helper_;
};

}  // namespace jitsort
