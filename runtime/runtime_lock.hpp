// The way in to the runtime, for everything but a sort whose slot is filled.
#pragma once

#include <jitsort/jitsort.h>

#include <cfenv>

namespace jitsort {

class Runtime;

// Holds the one lock, and shields the caller from the slow path: its floating-point state and errno
// come back as they were, and it is not cancelled half-way.
class RuntimeLock {
 public:
  // Throws Unsupported if this thread holds the lock already, as it does in a callback.
  RuntimeLock();
  RuntimeLock(const RuntimeLock&) = delete;
  RuntimeLock& operator=(const RuntimeLock&) = delete;
  ~RuntimeLock();

  static bool is_held_by_this_thread();

  // Starts the runtime on first use. It never ends, so that static destructors may sort.
  Runtime& runtime();
  Runtime& configured_runtime(const jitsort_options& options);

 private:
  std::fenv_t float_state_{};
  int errno_;
  int cancel_state_ = 0;
};

}  // namespace jitsort
