#include "runtime/dispatch/choices.hpp"

namespace jitsort {

const Chosen* Choices::at(const Problem& problem, size_t n) const {
  const auto found = by_problem_.find(problem);
  return found == by_problem_.end() || found->second.empty() ? nullptr
                                                             : found->second[tabled_size(n)].get();
}

bool Choices::has_gaps_in(const Slot& slot) const {
  for (size_t n = slot.sizes.min; n <= tabled_size(slot.sizes.max); ++n) {
    if (at(slot, n) == nullptr) return true;
  }
  return false;
}

SizeRange Choices::run_at(const Problem& problem, size_t n) const {
  const Chosen* const choice = at(problem, n);
  const SizeRange bounds = choice != nullptr ? SizeRange{2, problem.operation->most_items}
                                             : problem.operation->slot_of(n);
  SizeRange run{tabled_size(n), tabled_size(n)};
  while (run.min > bounds.min && at(problem, run.min - 1) == choice) --run.min;
  while (run.max < tabled_size(bounds.max) && at(problem, run.max + 1) == choice) ++run.max;
  if (run.max > kMaxTabledSize) run.max = kUnbounded;
  return run;
}

std::vector<Problem> Choices::problems() const {
  std::vector<Problem> result;
  result.reserve(by_problem_.size());
  for (const auto& [problem, by_size] : by_problem_) result.push_back(problem);
  return result;
}

std::vector<const Chosen*> Choices::all(const Problem& problem) const {
  std::vector<const Chosen*> result;
  if (!by_problem_.contains(problem)) return result;
  for (const auto& choice : by_problem_.at(problem)) {
    if (choice && std::find(result.rbegin(), result.rend(), choice.get()) == result.rend()) {
      result.push_back(choice.get());
    }
  }
  return result;
}

bool Choices::is_settled(const Slot& slot, TuningEffort effort) const {
  for (size_t n = slot.sizes.min; n <= tabled_size(slot.sizes.max); ++n) {
    const Chosen* const current = at(slot, n);
    if (current == nullptr || current->origin == Origin::stopgap) return false;
    const bool is_final = current->origin == Origin::forced || current->origin == Origin::starter;
    if (!is_final && current->decision.effort < effort) return false;
  }
  return true;
}

bool Choices::has_stopgaps() const {
  return std::ranges::any_of(problems(), [&](const Problem& problem) {
    return std::ranges::count(all(problem), Origin::stopgap, &Chosen::origin) != 0;
  });
}

void Choices::publish(const Chosen& choice, const Kernel& kernel, bool keep_forced) {
  const SizeRange sizes = choice.decision.sizes;
  const Problem& problem = choice.decision.kernel;
  BySize& by_size = by_problem_[problem];
  by_size.resize(tabled_size(problem.operation->most_items) + 1);
  const auto shared = std::make_shared<const Chosen>(choice);
  for (size_t n = sizes.min; n <= tabled_size(sizes.max); ++n) {
    if (keep_forced && by_size[n] && by_size[n]->origin == Origin::forced) continue;
    by_size[n] = shared;
    dispatch_table.set(problem, n, &kernel);
  }
}

void Choices::clear() {
  for (const auto& [problem, by_size] : by_problem_) {
    for (size_t n = 0; n < by_size.size(); ++n) {
      if (by_size[n]) dispatch_table.set(problem, n, nullptr);
    }
  }
  by_problem_.clear();
}

}  // namespace jitsort
