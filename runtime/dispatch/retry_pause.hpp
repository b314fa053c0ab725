// After a first call has failed to tune, others go without for a while. Trying on every call would
// make each take the lock, and take far longer than its sort.
#pragma once

#include <algorithm>
#include <atomic>
#include <cstdint>

#include "kernels/os/os.hpp"

namespace jitsort {

class RetryPause {
 public:
  [[nodiscard]] bool is_over() const {
    const int64_t end = end_ns_.load(std::memory_order_relaxed);
    return end == 0 || os::steady_nanoseconds() >= end;
  }

  // These two need the runtime's lock.
  void start_longer_one() {
    length_ns_ = std::clamp(2 * length_ns_, kShortestNs, kLongestNs);
    end_ns_ = os::steady_nanoseconds() + length_ns_;
  }
  void reset() { end_ns_ = length_ns_ = 0; }

 private:
  static constexpr int64_t kShortestNs = 1'000'000;  // about what one attempt takes
  static constexpr int64_t kLongestNs = 1'000'000'000;

  std::atomic<int64_t> end_ns_ = 0;
  int64_t length_ns_ = 0;
};

inline constinit RetryPause retry_pause;

}  // namespace jitsort
