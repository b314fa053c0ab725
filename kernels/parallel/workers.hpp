// Runs tasks on the threads that a caller has allowed.
#pragma once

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
  using Task = void (*)(void* context, size_t index);
  using Executor = void (*)(size_t workers, Task work, void* context, void* user);

  Workers() = default;  // the calling thread alone
  // Without an executor, each run starts and ends its own threads.
  Workers(size_t most_threads, Executor executor, void* executor_user)
      : most_threads_(most_threads), executor_(executor), executor_user_(executor_user) {}

  // How many threads are worth their start for this many bytes.
  [[nodiscard]] size_t count_for(size_t bytes) const {
    constexpr size_t kBytesPerThread = size_t{256}
                                       << 10;  // sorts in several times a thread's start
    return std::clamp<size_t>(bytes / kBytesPerThread, 1, most_threads_);
  }

  // Calls task(i) for each i below `tasks`, on up to `threads` threads, and waits for all.
  template <class Function>
  void run(size_t tasks, size_t threads, Function task) const {
    run(
        tasks, threads, [](void* erased, size_t i) { (*static_cast<Function*>(erased))(i); },
        &task);
  }

 private:
  void run(size_t tasks, size_t threads, Task task, void* context) const;

  size_t most_threads_ = 1;
  Executor executor_ = nullptr;
  void* executor_user_ = nullptr;
};

}  // namespace jitsort
