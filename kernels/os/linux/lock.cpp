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
std::atomic<bool> has_been_taken = false;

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
bool acquire(IfBusy if_busy) {
  if (holds == 0) {
    take_over_after_unseen_fork();
    const auto lock = if_busy == IfBusy::wait ? pthread_mutex_lock : pthread_mutex_trylock;
    if (lock(&mutex) != 0) return false;
  }
  ++holds;
  return true;
}

void release() {
  if (--holds == 0) pthread_mutex_unlock(&mutex);
}

// Once as the library loads, because glibc skips handlers that are registered during a fork. And
// again as the lock is first taken, because the latest run first: a fork must wait for this lock
// before the host's handlers take a lock that a callback or the allocator needs.
[[gnu::constructor(101)]] void register_fork_handlers() {
  pthread_atfork([] { acquire(IfBusy::wait); }, release,
                 [] {
                   mutex_process = getpid();
                   release();
                 });
}

class Hold {
 public:
  explicit Hold(IfBusy if_busy) {
    pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, &cancel_state_);
    std::feholdexcept(&float_state_);
    if (!has_been_taken.exchange(true)) register_fork_handlers();
    is_held_ = acquire(if_busy);
  }
  Hold(const Hold&) = delete;
  Hold& operator=(const Hold&) = delete;
  ~Hold() {
    if (is_held_) release();
    std::fesetenv(&float_state_);
    pthread_setcancelstate(cancel_state_, nullptr);
    errno = errno_;
  }

  explicit operator bool() const { return is_held_; }

 private:
  bool is_held_ = false;
  std::fenv_t float_state_{};
  int errno_ = errno;
  int cancel_state_ = 0;
};

}  // namespace

void with_lock(void (*body)(void* context, LockResult), void* context, IfBusy if_busy) {
  if (const Hold hold(if_busy); hold) body(context, {std::exchange(was_abandoned, false)});
}

bool holds_lock() { return holds != 0; }

}  // namespace jitsort::os
