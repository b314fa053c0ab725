#include "runtime/runtime_lock.hpp"

#include <pthread.h>

#include <cerrno>

#include "runtime/runtime.hpp"

namespace jitsort {
namespace {

pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
pthread_once_t fork_handlers_once = PTHREAD_ONCE_INIT;
Runtime* the_runtime = nullptr;
thread_local unsigned holds = 0;

// Counted, because a callback may fork.
void acquire() {
  if (holds++ == 0) pthread_mutex_lock(&mutex);
}

void release() {
  if (--holds == 0) pthread_mutex_unlock(&mutex);
}

}  // namespace

bool RuntimeLock::is_held_by_this_thread() { return holds != 0; }

RuntimeLock::RuntimeLock() : errno_(errno) {
  if (is_held_by_this_thread()) {
    throw Unsupported("a log or progress callback may only sort");
  }
  // A fork waits for tuning to finish, so the child inherits a whole runtime and a free lock.
  pthread_once(&fork_handlers_once, [] { pthread_atfork(acquire, release, release); });
  pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, &cancel_state_);
  std::feholdexcept(&float_state_);
  acquire();
}

RuntimeLock::~RuntimeLock() {
  release();
  std::fesetenv(&float_state_);
  pthread_setcancelstate(cancel_state_, nullptr);
  errno = errno_;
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
