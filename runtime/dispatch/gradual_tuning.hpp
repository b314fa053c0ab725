// The quick tuning of one slot, in pieces that sorts can do between them.
#pragma once

#include "runtime/dispatch/choices.hpp"

namespace jitsort {

class GradualTuning {
 public:
  // `known` is a choice that needs no timing, such as the profile's. `helper` is as for the tuner.
  GradualTuning(const Slot& slot, const std::optional<Chosen>& known, const Kernel* helper,
                KernelStore& kept, Isa level, Situation situation, Tuner::Observer observer);

  // Does one piece. Gives the choice once all that is left is to publish it.
  std::optional<Chosen> advance();

  [[nodiscard]] const Slot& slot() const { return slot_; }
  [[nodiscard]] const KernelStore& candidates() const { return tuner_.candidates(); }

 private:
  Slot slot_;
  std::optional<Chosen> known_;
  KernelStore& kept_;
  Tuner tuner_;
};

}  // namespace jitsort
