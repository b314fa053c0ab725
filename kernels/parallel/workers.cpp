#include "kernels/parallel/workers.hpp"

#include <atomic>
#include <thread>
#include <vector>

namespace jitsort {

void Workers::run(size_t tasks, size_t threads, Task task, void* context) const {
  std::atomic<size_t> next = 0;
  auto work = [&] {
    for (size_t i = 0; (i = next.fetch_add(1, std::memory_order_relaxed)) < tasks;)
      task(context, i);
  };
  threads = std::min(threads, tasks);
  if (threads > 1 && executor_ != nullptr) {
    executor_(
        threads, [](void* erased, size_t) { (*static_cast<decltype(work)*>(erased))(); }, &work,
        executor_user_);
  }
  std::vector<std::jthread> helpers;
  try {
    for (size_t i = 1; i < threads && executor_ == nullptr; ++i) helpers.emplace_back(work);
  } catch (const std::exception&) {
    // Fewer threads than asked for still do all the work.
  }
  work();
}

}  // namespace jitsort
