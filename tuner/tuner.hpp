// List candidates, check them, time them, choose.
#pragma once

#include <functional>
#include <optional>

#include "kernels/catalog/store.hpp"
#include "kernels/model/effort.hpp"
#include "kernels/model/operation.hpp"
#include "tuner/race.hpp"

namespace jitsort {

inline Situation situation_timed(const Slot& slot, Situation wanted) {
  return slot.sizes.max <= slot.operation->most_just_written ? wanted : Situation::at_rest;
}

struct Decision {
  KernelSpec kernel;
  SizeRange sizes;  // the kernel may take more
  TuningEffort effort = TuningEffort::estimate;
  double ns = 0;  // 0: not timed
  Situation situation = Situation::at_rest;
  std::optional<KernelSpec> runner_up{};
  double runner_up_ns = 0;

  // Whether a tuning for this situation, if one is asked for, would time what this one did.
  [[nodiscard]] bool suits(std::optional<Situation> wanted) const {
    return !wanted || ns == 0 || situation == situation_timed({kernel, sizes}, *wanted);
  }
};

// Holds the candidates that it builds until it ends.
class Tuner {
 public:
  // Told of each candidate's time, or, with none, that its output was wrong.
  using Observer = std::function<void(const KernelSpec&, std::optional<Times> ns)>;

  Tuner(const KernelStore& kept, Isa level, Observer observer, Clock clock = os::steady_nanoseconds)
      : candidates_(&kept), level_(level), observer_(std::move(observer)), clock_(clock) {}

  // The first kernel that passes the check, starting with the one that the rule names.
  Decision estimate(const Slot& slot);

  // `helper` is the kernel that the operation builds on, if any.
  Decision time(const Slot& slot, const Kernel* helper, RaceRules rules);

  // The same in short pieces: `advance_timing` gives the decision once it has done the last.
  void begin_timing(const Slot& slot, const Kernel* helper, RaceRules rules);
  std::optional<Decision> advance_timing();

  // The same choice for the slot in the other direction, if that differs only in the sense of its
  // comparisons and passes the check.
  std::optional<Decision> mirror(const Decision& decision, const Slot& slot);

  [[nodiscard]] const KernelStore& candidates() const { return candidates_; }

 private:
  struct Timing {
    Slot slot;
    const Kernel* helper;
    RaceRules rules;
    std::vector<KernelSpec> specs;
    size_t generated = 0;  // how many of them have all their code
  };

  bool passes_check(const KernelSpec& spec, const Slot& slot);
  void start_race();
  [[nodiscard]] Decision decide(const std::vector<Standing>& standings) const;

  KernelStore candidates_;
  Isa level_;
  Observer observer_;
  Clock clock_;
  Random random_;
  Timing timing_{};
  std::optional<Race> race_;
};

}  // namespace jitsort
