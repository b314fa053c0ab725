#include "runtime/selections.hpp"

namespace jitsort {

const Selection* Selections::at(Problem problem, size_t n) const {
  const auto& row = rows_[problem_index(problem)];
  return row.empty() ? nullptr : row[column_of(n)].get();
}

SizeRange Selections::run_at(Problem problem, size_t n) const {
  const auto& row = rows_[problem_index(problem)];
  SizeRange run{column_of(n), column_of(n)};
  while (row[run.min - 1] == row[run.min]) --run.min;
  while (run.max + 1 < row.size() && row[run.max + 1] == row[run.max]) ++run.max;
  if (run.max > kMaxTabledSize) run.max = kUnbounded;
  return run;
}

std::vector<const Selection*> Selections::all(Problem problem) const {
  std::vector<const Selection*> result;
  for (const auto& selection : rows_[problem_index(problem)]) {
    if (selection && std::find(result.rbegin(), result.rend(), selection.get()) == result.rend()) {
      result.push_back(selection.get());
    }
  }
  return result;
}

void Selections::publish(const Selection& selection, const Kernel& kernel, bool keep_forced) {
  const SizeRange sizes = selection.decision.sizes;
  const size_t problem = problem_index(selection.decision.kernel.problem());
  auto& row = rows_[problem];
  row.resize(kTableColumns);
  const auto shared = std::make_shared<const Selection>(selection);
  for (size_t column = sizes.min; column <= column_of(sizes.max); ++column) {
    if (keep_forced && row[column] && row[column]->origin == Origin::forced) continue;
    row[column] = shared;
    dispatch_table[problem][column].store(&kernel, std::memory_order_release);
  }
}

void Selections::clear() {
  for (size_t problem = 0; problem < kProblems; ++problem) {
    for (size_t column = 0; column < rows_[problem].size(); ++column) {
      dispatch_table[problem][column].store(nullptr, std::memory_order_relaxed);
    }
    rows_[problem].clear();
  }
}

}  // namespace jitsort
