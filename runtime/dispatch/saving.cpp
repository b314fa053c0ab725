#include "runtime/dispatch/saving.hpp"

#include "runtime/dispatch/starter_service.hpp"

namespace jitsort {
namespace {

bool is_worth_saving(const Chosen& choice, Isa level) {
  const KernelSpec& kernel = choice.decision.kernel;
  // Where every ordinary tuning takes the estimate, a profile need not repeat it.
  const bool is_default = choice.decision.effort == TuningEffort::estimate &&
                          kernel.operation->timed_from > TuningEffort::quick;
  // Kernels from before a fall to the portable level still serve, but are not that level's.
  return choice.origin == Origin::tuned && !is_default && includes(level, kernel.isa);
}

}  // namespace

void save_choices(const std::string& path, const Choices& choices, const Platform& platform,
                  const Log& log) {
  const Isa level = platform.machine().level;
  std::vector<std::vector<Decision>> decisions;
  // Another file also receives what was loaded. The file that was loaded may have newer entries.
  if (const ProfileSource& loaded = platform.profile(); path != loaded.path) {
    for (const Problem& problem : loaded.profile.problems())
      decisions.push_back(loaded.profile.decisions(problem, level));
  }
  size_t starters = starter_service.serving(choices).size();
  for (const Problem& problem : choices.problems()) {
    decisions.emplace_back();
    for (const Chosen* choice : choices.all(problem)) {
      if (is_worth_saving(*choice, level)) decisions.back().push_back(choice->decision);
      if (choice->starter) ++starters;
    }
  }
  const size_t entries = save_decisions(path, decisions, platform.machine());
  log(LogLevel::info, "saved ", entries, " choices to ", path,
      starters == 0 ? "" : concat("; slots left out, as starter kernels serve them: ", starters));
}

}  // namespace jitsort
