#include "runtime/table_source.hpp"

#include "kernels/drivers/argsort.hpp"
#include "kernels/drivers/introsort.hpp"

#include "runtime/runtime.hpp"
#include "runtime/runtime_lock.hpp"

namespace jitsort {
namespace {

template <class Find>
const Kernel* ask_runtime(Find find) noexcept {
  if (RuntimeLock::is_held_by_this_thread()) return nullptr;
  try {
    RuntimeLock lock;
    return find(lock.runtime());
  } catch (...) {
    return nullptr;
  }
}

Kernel stand_in_for(Problem problem) {
  if (problem.operation == Operation::rows) return {row_by_row_entry(problem.item)};
  if (problem.operation == Operation::columns) return {column_by_column_entry(problem.item)};
  if (problem.operation == Operation::argsort)
    return {.entry = argsort_entry(problem.item), .rank = KeyRank(problem.item, problem.direction)};
  return last_resort_kernel(problem.item, problem.direction);
}

}  // namespace

const Kernel& TableSource::resolve(Problem problem, size_t n) noexcept {
  const auto tune = [&](Runtime& runtime) {
    return &runtime.store().at(runtime.resolve(problem, n).decision.kernel);
  };
  if (!has_given_up_) {
    if (const Kernel* const kernel = ask_runtime(tune)) return *kernel;
    has_given_up_ = true;
    std::construct_at(&stand_ins_);
    for (size_t i = 0; i < stand_ins_.size(); ++i)
      stand_ins_[i] = stand_in_for({item, direction, Operation(i)});
  }
  return stand_ins_[static_cast<size_t>(problem.operation)];
}

const Kernel* TableSource::resolve_by_rule(Problem problem, size_t n, Ranks ranks) noexcept {
  return ask_runtime([&](Runtime& runtime) { return runtime.resolve_by_rule(problem, n, ranks); });
}

}  // namespace jitsort
