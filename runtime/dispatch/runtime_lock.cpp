#include "runtime/dispatch/runtime_lock.hpp"

#include "runtime/dispatch/runtime.hpp"

namespace jitsort {
namespace {

Runtime* the_runtime = nullptr;

}  // namespace

RuntimeLock::RuntimeLock(os::LockResult result) {
  if (!result.was_abandoned) return;
  // The old one is not freed, since it may be half changed.
  the_runtime = nullptr;
  starter_service.start_afresh();
}

Runtime& RuntimeLock::unprepared_runtime() {
  if (the_runtime == nullptr) the_runtime = new Runtime(Settings::from_environment());
  return *the_runtime;
}

Runtime& RuntimeLock::runtime() {
  unprepared_runtime().prepare();
  return *the_runtime;
}

Runtime& RuntimeLock::configured_runtime(const jitsort_options& options) {
  if (the_runtime == nullptr) {
    the_runtime = new Runtime(Settings::from_environment().overridden_by(options));
  } else {
    the_runtime->configure(options);
  }
  return runtime();
}

}  // namespace jitsort
