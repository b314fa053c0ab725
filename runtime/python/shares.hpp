// Shares rows among threads, for the calls that the library has no form on rows of.
#pragma once

#include <algorithm>
#include <atomic>
#include <exception>
#include <thread>
#include <vector>

#include "runtime/python/binding.hpp"

namespace jitsort::python {

// The Python layer has turned a count of 0 into the number of CPUs.
inline size_t threads_worth_starting(const Buffer& array, const jitsort_threads* allowed) {
  constexpr size_t kBytesPerThread = size_t{512} << 10;  // selects in a few times a thread's start
  if (allowed == nullptr) return 1;
  return std::max<size_t>(std::min({allowed->count, array.rows(), array.len / kBytesPerThread}), 1);
}

// Calls work(first, end) on stretches that cover the rows, and throws what any of them threw.
template <class Work>
void share_rows(const Buffer& array, const jitsort_threads* allowed, Work work) {
  const size_t rows = array.rows();
  const size_t threads = threads_worth_starting(array, allowed);
  if (threads == 1) return work(size_t{0}, rows);

  // Several shares for each thread, so that one that is held up does not hold up the call.
  const size_t share = std::max<size_t>(rows / (4 * threads), 1);
  std::atomic<size_t> next = 0;
  std::vector<std::exception_ptr> failures(threads);
  const auto take_shares = [&](size_t thread) {
    try {
      for (size_t first = 0; (first = next.fetch_add(share)) < rows;)
        work(first, std::min(first + share, rows));
    } catch (...) {
      failures[thread] = std::current_exception();
    }
  };
  std::vector<std::jthread> helpers;
  try {
    for (size_t thread = 1; thread < threads; ++thread) helpers.emplace_back(take_shares, thread);
  } catch (const std::exception&) {
    // Fewer threads than asked for still do all the work.
  }
  take_shares(0);
  helpers.clear();
  for (const std::exception_ptr& failure : failures) {
    if (failure) std::rethrow_exception(failure);
  }
}

}  // namespace jitsort::python
