#include <pthread.h>
#include <sched.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <cfenv>
#include <utility>

#include "kernels/os/os.hpp"

namespace jitsort::os {
namespace {

pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
bool was_abandoned = false;
thread_local unsigned holds = 0;
std::atomic<bool> has_been_called = false;

// The process that the mutex belongs to; negative while a child is taking it over.
std::atomic<pid_t> mutex_process = 0;

// A fork that began before this library was loaded, or that runs no handlers, can leave the child
// with the mutex taken.
void take_over_after_unseen_fork() {
  const pid_t self = getpid();
  for (pid_t owner = 0; (owner = mutex_process) != self; sched_yield()) {
    if (owner == -self || !mutex_process.compare_exchange_strong(owner, -self)) continue;
    if (pthread_mutex_trylock(&mutex) == 0) {
      pthread_mutex_unlock(&mutex);
    } else {
      pthread_mutex_init(&mutex, nullptr);
      was_abandoned = true;
    }
    mutex_process = self;
    return;
  }
}

// Counted, because a callback may fork, and the fork handlers run twice.
void acquire() {
  if (holds++ != 0) return;
  take_over_after_unseen_fork();
  pthread_mutex_lock(&mutex);
}

void release() {
  if (--holds == 0) pthread_mutex_unlock(&mutex);
}

// Once as the library loads, because glibc skips handlers that are registered during a fork. And
// again at the first call, because the latest run first: a fork must wait for this lock before the
// host's handlers take a lock that a callback or the allocator needs.
[[gnu::constructor(101)]] void register_fork_handlers() {
  pthread_atfork(acquire, release, [] {
    mutex_process = getpid();
    release();
  });
}

class Hold {
 public:
  Hold() {
    pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, &cancel_state_);
    std::feholdexcept(&float_state_);
    if (!has_been_called.exchange(true)) register_fork_handlers();
    acquire();
  }
  Hold(const Hold&) = delete;
  Hold& operator=(const Hold&) = delete;
  ~Hold() {
    release();
    std::fesetenv(&float_state_);
    pthread_setcancelstate(cancel_state_, nullptr);
    errno = errno_;
  }

 private:
  std::fenv_t float_state_{};
  int errno_ = errno;
  int cancel_state_ = 0;
};

}  // namespace

void with_lock(void (*body)(void* context, LockResult), void* context) {
  const Hold hold;
  body(context, {std::exchange(was_abandoned, false)});
}

bool holds_lock() { return holds != 0; }

}  // namespace jitsort::os
