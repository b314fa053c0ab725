#include "runtime/dispatch/gradual_tuning.hpp"

namespace jitsort {

GradualTuning::GradualTuning(const Slot& slot, const std::optional<Chosen>& known,
                             const Kernel* helper, KernelStore& kept, Isa level,
                             Situation situation, Tuner::Observer observer)
    : slot_(slot), known_(known), kept_(kept), tuner_(kept, level, std::move(observer)) {
  if (!known_) tuner_.begin_timing(slot, helper, {TuningEffort::quick, situation});
}

std::optional<Chosen> GradualTuning::advance() {
  if (known_) {
    const bool needs_code = known_->origin == Origin::profile;
    return needs_code && kept_.generate_ahead(known_->decision.kernel) ? std::nullopt : known_;
  }
  if (slot_.operation->timed_from > TuningEffort::quick) {
    known_ = {tuner_.estimate(slot_)};
  } else if (const std::optional<Decision> decision = tuner_.advance_timing()) {
    known_ = {*decision};
  }
  return std::nullopt;
}

}  // namespace jitsort
