#include "runtime/dispatch/runtime_lock.hpp"

#include "runtime/dispatch/runtime.hpp"

namespace jitsort {
namespace {

Runtime* the_runtime = nullptr;

}  // namespace

[[gnu::hot]] void report_new_starters() noexcept {
  const auto report = [](void* has_run, os::LockResult result) {
    RuntimeLock lock(result);
    starter_service.has_news = false;
    *static_cast<bool*>(has_run) = true;
    try {
      lock.unprepared_runtime().report_starters();
    } catch (const std::exception&) {
      // Without memory, the sort matters more than the report.
    }
  };
  // More may come while this holds the lock.
  for (bool has_run = true; has_run && starter_service.has_news && !os::holds_lock();) {
    has_run = false;
    os::with_lock(report, &has_run, os::IfBusy::skip);
  }
}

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
