#include "runtime/choices.hpp"

namespace jitsort {

const Chosen* Choices::at(Problem problem, size_t n) const {
  const auto& row = rows_[problem_index(problem)];
  return row.empty() ? nullptr : row[column_of(n)].get();
}

SizeRange Choices::run_at(Problem problem, size_t n) const {
  const auto& row = rows_[problem_index(problem)];
  SizeRange run{column_of(n), column_of(n)};
  while (row[run.min - 1] == row[run.min]) --run.min;
  while (run.max + 1 < row.size() && row[run.max + 1] == row[run.max]) ++run.max;
  if (run.max > kMaxTabledSize) run.max = kUnbounded;
  return run;
}

std::vector<const Chosen*> Choices::all(Problem problem) const {
  std::vector<const Chosen*> result;
  for (const auto& choice : rows_[problem_index(problem)]) {
    if (choice && std::find(result.rbegin(), result.rend(), choice.get()) == result.rend()) {
      result.push_back(choice.get());
    }
  }
  return result;
}

void Choices::publish(const Chosen& choice, const Kernel& kernel, bool keep_forced) {
  const SizeRange sizes = choice.decision.sizes;
  const size_t problem = problem_index(choice.decision.kernel.problem());
  auto& row = rows_[problem];
  row.resize(kTableColumns);
  const auto shared = std::make_shared<const Chosen>(choice);
  for (size_t column = sizes.min; column <= column_of(sizes.max); ++column) {
    if (keep_forced && row[column] && row[column]->origin == Origin::forced) continue;
    row[column] = shared;
    dispatch_table[problem][column].store(&kernel, std::memory_order_release);
  }
}

void Choices::clear() {
  for (size_t problem = 0; problem < kProblems; ++problem) {
    for (size_t column = 0; column < rows_[problem].size(); ++column) {
      dispatch_table[problem][column].store(nullptr, std::memory_order_relaxed);
    }
    rows_[problem].clear();
  }
}

}  // namespace jitsort
