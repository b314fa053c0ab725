#include "runtime/dispatch/known_choices.hpp"

namespace jitsort {

std::optional<KernelSpec> KnownChoices::find(const Problem& problem, size_t n, Isa level) {
  if (level == runtime_.machine().level) {
    const Chosen* const current = runtime_.choices().at(problem, n);
    if (current != nullptr && current->origin != Origin::stopgap && !current->starter)
      return current->decision.kernel;
  }
  // An export times nothing, so a choice for another situation still beats an estimate.
  for (const auto situation : {runtime_.settings().tune_for, std::optional<Situation>{}}) {
    if (const Decision* const saved =
            find_saved(saved_for(problem, level), {n, n}, TuningEffort::estimate, situation))
      return saved->kernel;
  }
  return std::nullopt;
}

const std::vector<Decision>& KnownChoices::saved_for(const Problem& problem, Isa level) {
  if (!saved_.contains(level)) {
    Machine machine = runtime_.machine();
    machine.level = level;
    // Silently, because a profile that was named fits one level at most.
    saved_.emplace(level, Saved{ProfileSource::load(runtime_.settings(), machine, Log{}).profile});
  }
  Saved& saved = saved_.at(level);
  if (!saved.decisions.contains(problem))
    saved.decisions[problem] = saved.profile.decisions(problem, level);
  return saved.decisions[problem];
}

}  // namespace jitsort
