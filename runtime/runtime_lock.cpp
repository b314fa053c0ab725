#include "runtime/runtime_lock.hpp"

#include <pthread.h>
#include <sched.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>

#include "runtime/runtime.hpp"

namespace jitsort {
namespace {

pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
Runtime* the_runtime = nullptr;
thread_local unsigned holds = 0;

// The process that the mutex belongs to; negative while a child is taking it over.
std::atomic<pid_t> mutex_process = 0;

// A fork that began before this library was loaded, or that runs no handlers, can leave the child
// with the mutex taken and the runtime half changed. The child then starts a runtime of its own.
void take_over_after_unseen_fork() {
  const pid_t self = getpid();
  for (pid_t owner = 0; (owner = mutex_process) != self; sched_yield()) {
    if (owner == -self || !mutex_process.compare_exchange_strong(owner, -self)) continue;
    if (pthread_mutex_trylock(&mutex) == 0) {
      pthread_mutex_unlock(&mutex);
    } else {
      pthread_mutex_init(&mutex, nullptr);
      the_runtime = nullptr;
      empty_dispatch_table();
    }
    mutex_process = self;
    return;
  }
}

// Counted, because a callback may fork.
void acquire() {
  if (holds++ != 0) return;
  take_over_after_unseen_fork();
  pthread_mutex_lock(&mutex);
}

void release() {
  if (--holds == 0) pthread_mutex_unlock(&mutex);
}

// A fork waits for tuning to finish, so the child inherits a whole runtime and a free lock. This
// cannot wait for the first call: glibc skips handlers that are registered during a fork.
[[gnu::constructor(101)]] void register_fork_handlers() {
  pthread_atfork(acquire, release, [] {
    mutex_process = getpid();
    release();
  });
}

}  // namespace

bool RuntimeLock::is_held_by_this_thread() { return holds != 0; }

RuntimeLock::RuntimeLock() : errno_(errno) {
  if (is_held_by_this_thread()) {
    throw Unsupported("a log or progress callback may only sort");
  }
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
