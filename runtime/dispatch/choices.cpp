#include "runtime/dispatch/choices.hpp"

namespace jitsort {

const Chosen* Choices::at(const Problem& problem, size_t n) const {
  const auto found = by_problem_.find(problem);
  return found == by_problem_.end() || found->second.empty() ? nullptr
                                                             : found->second[cell_index(n)].get();
}

bool Choices::has_gaps_in(const Slot& slot) const {
  bool has_gaps = false;
  for_each_cell(slot.sizes, [&](size_t n) { has_gaps |= at(slot, n) == nullptr; });
  return has_gaps;
}

SizeRange Choices::run_at(const Problem& problem, size_t n) const {
  const Chosen* const choice = at(problem, n);
  const SizeRange bounds = choice != nullptr ? SizeRange{2, problem.operation->most_items}
                                             : problem.operation->slot_of(n);
  SizeRange run = sizes_in_cell(cell_index(n));
  while (run.min > bounds.min && at(problem, run.min - 1) == choice)
    run.min = sizes_in_cell(cell_index(run.min - 1)).min;
  while (run.max < bounds.max && at(problem, run.max + 1) == choice)
    run.max = sizes_in_cell(cell_index(run.max + 1)).max;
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

bool Choices::is_settled(const Slot& slot, TuningEffort effort,
                         std::optional<Situation> situation) const {
  for (size_t cell = cell_index(slot.sizes.min); cell <= cell_index(slot.sizes.max); ++cell) {
    const Chosen* const current = at(slot, sizes_in_cell(cell).min);
    if (current == nullptr || current->origin == Origin::stopgap) return false;
    const bool is_final = current->origin == Origin::forced || current->origin == Origin::starter;
    if (!is_final && (current->decision.effort < effort || !current->decision.suits(situation)))
      return false;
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
  by_size.resize(cell_index(problem.operation->most_items) + 1);
  const auto shared = std::make_shared<const Chosen>(choice);
  for_each_cell(sizes, [&](size_t n) {
    std::shared_ptr<const Chosen>& held = by_size[cell_index(n)];
    if (keep_forced && held && held->origin == Origin::forced) return;
    held = shared;
    dispatch_table.set(problem, n, &kernel);
  });
}

void Choices::clear() {
  for (const auto& [problem, by_size] : by_problem_) {
    for (size_t cell = 0; cell < by_size.size(); ++cell) {
      if (by_size[cell]) dispatch_table.set(problem, sizes_in_cell(cell).min, nullptr);
    }
  }
  by_problem_.clear();
}

}  // namespace jitsort
