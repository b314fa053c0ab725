#include "tuner/tuner.hpp"

#include <algorithm>
#include <stdexcept>

#include "kernels/text.hpp"
#include "tuner/candidates.hpp"
#include "tuner/check.hpp"

namespace jitsort {
namespace {

KernelSpec reversed(KernelSpec spec) {
  const bool ascends = spec.direction == Direction::ascending;
  spec.direction = ascends ? Direction::descending : Direction::ascending;
  return spec;
}

}  // namespace

Decision Tuner::choose(const Trial& trial, TuningEffort effort) {
  const SizeRange slot = trial.sizes;
  const std::vector<KernelSpec> specs = candidates_for(trial.problem, slot, level_, effort);
  if (effort == TuningEffort::estimate) return {specs.front(), slot};

  candidates_.build(specs);
  std::vector<Contender> contenders;
  contenders.reserve(specs.size());
  for (const KernelSpec& spec : specs) {
    // The size of compiled code is unknown, so it wins no tie.
    const size_t bytes =
        spec.isa == Isa::portable ? kUnbounded : candidates_.code_bytes({&spec, 1});
    contenders.push_back({&candidates_.at(spec), bytes, slot.is_exact() && !spec.sizes.is_exact()});
  }
  const std::vector<Standing> standings = race(contenders, trial, effort, random_, clock_);
  for (size_t i = 0; i < specs.size(); ++i) {
    const auto standing = std::ranges::find(standings, i, &Standing::contender);
    observer_(specs[i], standing == standings.end() ? std::nullopt : std::optional(standing->ns));
  }
  if (standings.empty()) {
    throw std::logic_error(concat("no candidate sorts correctly, not even ", specs.front().name()));
  }

  Decision decision{specs[standings[0].contender], slot, effort, standings[0].ns};
  if (standings.size() > 1) {
    decision.runner_up = specs[standings[1].contender];
    decision.runner_up_ns = standings[1].ns;
  }
  return decision;
}

std::optional<Decision> Tuner::mirror(const Decision& decision, const Trial& trial) {
  // A portable network sorts one direction directly and the other by rank.
  if (decision.kernel.isa == Isa::portable) return std::nullopt;
  Decision result = decision;
  const KernelSpec& spec = result.kernel = reversed(decision.kernel);
  if (decision.runner_up) result.runner_up = reversed(*decision.runner_up);
  candidates_.build({&spec, 1});
  if (!OutputCheck(trial, random_).passes(candidates_.at(spec))) {
    return std::nullopt;
  }
  return result;
}

}  // namespace jitsort
