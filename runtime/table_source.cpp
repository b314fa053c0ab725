#include "runtime/table_source.hpp"

#include "kernels/drivers/introsort.hpp"
#include "runtime/runtime.hpp"
#include "runtime/runtime_lock.hpp"

namespace jitsort {
namespace {

const Kernel* tune_now(Problem problem, size_t n) noexcept {
  if (RuntimeLock::is_held_by_this_thread()) return nullptr;
  try {
    RuntimeLock lock;
    Runtime& runtime = lock.runtime();
    return &runtime.store().at(runtime.resolve(problem, n).decision.kernel);
  } catch (...) {
    return nullptr;
  }
}

Kernel stand_in_for(Problem problem) {
  if (problem.operation == Operation::rows) return {row_by_row_entry(problem.item)};
  if (problem.operation == Operation::columns) return {column_by_column_entry(problem.item)};
  return last_resort_kernel(problem.item, problem.direction);
}

}  // namespace

const Kernel& TableSource::resolve(Problem problem, size_t n) noexcept {
  std::optional<Kernel>& stand_in = stand_ins_[static_cast<size_t>(problem.operation)];
  if (!stand_in) {
    if (const Kernel* const kernel = tune_now(problem, n)) return *kernel;
    stand_in = stand_in_for(problem);
  }
  return *stand_in;
}

}  // namespace jitsort
