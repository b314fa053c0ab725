#include "tuner/tuner.hpp"

#include <algorithm>
#include <stdexcept>

#include "kernels/model/operation.hpp"
#include "kernels/model/text.hpp"
#include "tuner/check.hpp"

namespace jitsort {
namespace {

KernelSpec reversed(KernelSpec spec) {
  const bool ascends = spec.direction == Direction::ascending;
  spec.direction = ascends ? Direction::descending : Direction::ascending;
  return spec;
}

[[noreturn]] void fail_for_want_of_kernels(const KernelSpec& estimate) {
  throw std::logic_error(concat("no candidate sorts correctly, not even ", estimate.name()));
}

}  // namespace

bool Tuner::passes_check(const KernelSpec& spec, const Slot& slot) {
  candidates_.build({&spec, 1});
  return OutputCheck(slot, nullptr, random_).passes(candidates_.at(spec));
}

Decision Tuner::estimate(const Slot& slot) {
  const KernelSpec by_rule = slot.operation->estimate(slot, level_);
  if (passes_check(by_rule, slot)) return {by_rule, slot.sizes};
  for (const KernelSpec& spec : candidates_for(slot, level_, TuningEffort::thorough)) {
    if (spec != by_rule && passes_check(spec, slot)) return {spec, slot.sizes};
    observer_(spec, std::nullopt);
  }
  fail_for_want_of_kernels(by_rule);
}

Decision Tuner::time(const Slot& slot, const Kernel* helper, RaceRules rules) {
  begin_timing(slot, helper, rules);
  start_race();
  while (true) {
    if (const std::optional<Decision> decision = advance_timing()) return *decision;
  }
}

void Tuner::begin_timing(const Slot& slot, const Kernel* helper, RaceRules rules) {
  race_.reset();
  rules.situation = situation_timed(slot, rules.situation);
  rules.level = level_;
  timing_ = {slot, helper, rules, candidates_for(slot, level_, rules.effort)};
}

std::optional<Decision> Tuner::advance_timing() {
  if (race_) return race_->advance() ? std::nullopt : std::optional(decide(race_->standings()));
  if (timing_.generated == timing_.specs.size()) {
    start_race();
  } else if (!candidates_.generate_ahead(timing_.specs[timing_.generated])) {
    ++timing_.generated;
  }
  return std::nullopt;
}

void Tuner::start_race() {
  const auto& [slot, helper, rules, specs, generated] = timing_;
  candidates_.build(specs);
  std::vector<Contender> contenders;
  contenders.reserve(specs.size());
  for (const KernelSpec& spec : specs) {
    // The size of compiled code is unknown, so it wins no tie.
    const size_t bytes = generates_code(spec.isa) ? candidates_.code_bytes({&spec, 1}) : kUnbounded;
    contenders.push_back(
        {&candidates_.at(spec), bytes, slot.sizes.is_exact() && !spec.sizes.is_exact()});
  }
  race_.emplace(std::move(contenders), slot, helper, rules, random_, clock_);
}

Decision Tuner::decide(const std::vector<Standing>& standings) const {
  const auto& [slot, helper, rules, specs, generated] = timing_;
  for (size_t i = 0; i < specs.size(); ++i) {
    const auto standing = std::ranges::find(standings, i, &Standing::contender);
    observer_(specs[i], standing == standings.end() ? std::nullopt : std::optional(standing->ns));
  }
  if (standings.empty()) fail_for_want_of_kernels(specs.front());

  Decision decision{specs[standings[0].contender], slot.sizes, rules.effort,
                    standings[0].ns.reported(), rules.situation};
  if (standings.size() > 1) {
    decision.runner_up = specs[standings[1].contender];
    decision.runner_up_ns = standings[1].ns.reported();
  }
  return decision;
}

std::optional<Decision> Tuner::mirror(const Decision& decision, const Slot& slot) {
  // A portable network sorts one direction directly and the other by ordinal.
  if (!generates_code(decision.kernel.isa)) return std::nullopt;
  Decision result = decision;
  const KernelSpec& spec = result.kernel = reversed(decision.kernel);
  if (decision.runner_up) result.runner_up = reversed(*decision.runner_up);
  return passes_check(spec, slot) ? std::optional(result) : std::nullopt;
}

}  // namespace jitsort
