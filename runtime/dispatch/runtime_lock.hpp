// The way in to the runtime, for everything but a sort that neither tunes nor reports.
#pragma once

#include <jitsort/jitsort.h>

#include "kernels/model/errors.hpp"
#include "kernels/os/os.hpp"

namespace jitsort {

class Runtime;

// Proof that the one lock is held.
class RuntimeLock {
 public:
  explicit RuntimeLock(os::LockResult result);

  // Starts the runtime on first use. It never ends, so that static destructors may sort.
  Runtime& runtime();
  // The same for a sort, which cannot wait for the platform to be prepared.
  Runtime& unprepared_runtime();
  Runtime& configured_runtime(const jitsort_options& options);
};

// Tells the log and the dump folder of starters that have begun to serve. If the lock is busy, its
// holder does so instead.
void report_new_starters() noexcept;

// Calls use(lock). Throws Unsupported if this thread holds the lock already, as in a callback.
template <class Use>
void with_runtime_lock(Use use, os::IfBusy if_busy = os::IfBusy::wait) {
  if (os::holds_lock()) throw Unsupported("a log or progress callback may only sort");
  const auto body = [](void* erased, os::LockResult result) {
    RuntimeLock lock(result);
    (*static_cast<Use*>(erased))(lock);
  };
  os::with_lock(body, &use, if_busy);
  report_new_starters();
}

}  // namespace jitsort
