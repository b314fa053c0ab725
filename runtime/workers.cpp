#include "runtime/workers.hpp"

#include <sched.h>

#include <atomic>
#include <thread>
#include <vector>

#include "runtime/api_support.hpp"
#include "runtime/runtime_lock.hpp"

namespace jitsort {
namespace {

constexpr size_t kMostThreads = 1024;

size_t usable_cpus() {
  cpu_set_t allowed;
  return sched_getaffinity(0, sizeof allowed, &allowed) == 0
             ? CPU_COUNT(&allowed)
             : std::max(1U, std::thread::hardware_concurrency());
}

}  // namespace

Workers::Workers(const jitsort_threads* threads) {
  if (threads == nullptr) return;
  threads_ = checked_struct(threads, "threads");
  if (threads_.count > kMostThreads) {
    throw BadArgument(concat("the thread count is ", threads_.count, ", and at most ", kMostThreads,
                             " are allowed"));
  }
  if (threads_.count == 0) threads_.count = std::min(usable_cpus(), kMostThreads);
}

size_t Workers::count_for(size_t bytes) const {
  constexpr size_t kBytesPerThread = size_t{256} << 10;
  // In a callback of the tuner, another thread would wait for the lock that this one holds.
  if (RuntimeLock::is_held_by_this_thread()) return 1;
  return std::clamp<size_t>(bytes / kBytesPerThread, 1, threads_.count);
}

void Workers::run(size_t tasks, size_t threads, jitsort_task_fn task, void* context) const {
  std::atomic<size_t> next = 0;
  auto work = [&] {
    for (size_t i = 0; (i = next.fetch_add(1, std::memory_order_relaxed)) < tasks;)
      task(context, i);
  };
  threads = std::min(threads, tasks);
  if (threads > 1 && threads_.executor != nullptr) {
    threads_.executor(
        threads, [](void* erased, size_t) { (*static_cast<decltype(work)*>(erased))(); }, &work,
        threads_.executor_user);
  }
  std::vector<std::jthread> helpers;
  try {
    for (size_t i = 1; i < threads && threads_.executor == nullptr; ++i) helpers.emplace_back(work);
  } catch (const std::exception&) {
    // Fewer threads than asked for still do all the work.
  }
  work();
}

}  // namespace jitsort
