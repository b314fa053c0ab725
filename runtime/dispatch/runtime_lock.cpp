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
  dispatch_table.empty_all();
}

Runtime& RuntimeLock::runtime() {
  if (the_runtime == nullptr) the_runtime = new Runtime(nullptr);
  return *the_runtime;
}

Runtime& RuntimeLock::configured_runtime(const jitsort_options& options) {
  if (the_runtime == nullptr) {
    the_runtime = new Runtime(&options);
  } else {
    the_runtime->configure(options);
  }
  return *the_runtime;
}

}  // namespace jitsort
