// Runs tasks on the threads that a caller has allowed.
#pragma once

#include <jitsort/jitsort.h>

#include <algorithm>
#include <cstddef>

namespace jitsort {

// Several shares for each thread, so that one that is held up does not hold up the call.
inline constexpr size_t kSharesPerThread = 4;

// Where share i of `shares` starts among `total` things.
constexpr size_t share_start(size_t i, size_t shares, size_t total) {
  return total / shares * i + std::min(i, total % shares);
}

class Workers {
 public:
  // Null means the calling thread alone. Throws BadArgument.
  explicit Workers(const jitsort_threads* threads);

  // How many threads are worth their start for this many bytes.
  [[nodiscard]] size_t count_for(size_t bytes) const;

  // Calls task(i) for each i below `tasks`, on up to `threads` threads, and waits for all.
  template <class Task>
  void run(size_t tasks, size_t threads, Task task) const {
    run(
        tasks, threads, [](void* erased, size_t i) { (*static_cast<Task*>(erased))(i); }, &task);
  }

 private:
  void run(size_t tasks, size_t threads, jitsort_task_fn task, void* context) const;

  jitsort_threads threads_{sizeof threads_, 1, nullptr, nullptr};
};

}  // namespace jitsort
