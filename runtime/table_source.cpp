#include "runtime/table_source.hpp"

#include "kernels/drivers/argsort.hpp"
#include "kernels/drivers/introsort.hpp"
#include "runtime/retry_pause.hpp"
#include "runtime/runtime.hpp"
#include "runtime/runtime_lock.hpp"

namespace jitsort {
namespace {

template <class Find>
const Kernel* ask_runtime(Find find) noexcept {
  if (RuntimeLock::is_held_by_this_thread() || !retry_pause.is_over()) return nullptr;
  try {
    RuntimeLock lock;
    // Another thread may have failed while this one waited.
    if (!retry_pause.is_over()) return nullptr;
    try {
      const Kernel* const kernel = find(lock.runtime());
      retry_pause.reset();
      return kernel;
    } catch (const std::exception& error) {
      retry_pause.start_longer_one();
      lock.runtime().log()(LogLevel::warning,
                           "cannot tune; a built-in routine sorts for now: ", error.what());
    }
  } catch (...) {
    // There is no memory even for the message.
  }
  return nullptr;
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
    return &runtime.store().at(runtime.resolve(problem, n, OnShortage::fail).decision.kernel);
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
