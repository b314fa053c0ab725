#include "runtime/dispatch/table_finder.hpp"

#include "runtime/dispatch/retry_pause.hpp"
#include "runtime/dispatch/runtime.hpp"
#include "runtime/dispatch/runtime_lock.hpp"

namespace jitsort {
namespace {

// Null if it cannot just now.
const Kernel* tune_for_first_call(RuntimeLock& lock, const Problem& problem, size_t n) {
  // Another thread may have failed while this one waited.
  if (!retry_pause.is_over()) return nullptr;
  try {
    Runtime& runtime = lock.runtime();
    const Chosen& chosen = runtime.resolve(problem, n);
    retry_pause.reset();
    return &runtime.store().at(chosen.decision.kernel);
  } catch (const std::exception& error) {
    retry_pause.start_longer_one();
    lock.runtime().log()(LogLevel::warning,
                         "cannot tune; a built-in routine sorts for now: ", error.what());
    return nullptr;
  }
}

}  // namespace

constinit DispatchTable dispatch_table;

const Kernel& TableFinder::resolve(Problem problem, size_t n) noexcept {
  const Kernel* kernel = nullptr;
  try {
    if (!os::holds_lock() && retry_pause.is_over() && dispatch_table.has_room_for(problem, n))
      with_runtime_lock([&](RuntimeLock& lock) { kernel = tune_for_first_call(lock, problem, n); });
  } catch (...) {
    // There is no memory even for the message.
  }
  return kernel != nullptr ? *kernel : problem.operation->stand_in(problem.item, problem.direction);
}

}  // namespace jitsort
