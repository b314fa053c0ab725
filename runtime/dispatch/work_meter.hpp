// How much a program has sorted with starter kernels. Work is reckoned from sizes, since reading a
// clock would take longer than a short sort.
#pragma once

#include <algorithm>
#include <array>
#include <atomic>
#include <bit>
#include <cstdint>

namespace jitsort {

// About what an AMD Zen 5 sorts in that time. A slower CPU takes longer to tune as well.
inline constexpr int64_t kWorkPerMicrosecond = 50'000;

constexpr int64_t work_of_sorting(size_t n, size_t item_bytes, size_t arrays = 1) {
  constexpr size_t kItemsWorthACall = 8;
  constexpr size_t kMostItems = size_t{1} << 40;  // far more than pays for any tuning
  const size_t items = std::min((n + kItemsWorthACall) * arrays, kMostItems);
  return static_cast<int64_t>(items * std::bit_width(n) * item_bytes);
}

// Gathers small amounts of work, and hands them to whichever call fills a portion. Each slot thus
// gets about its share, and threads seldom write to the same memory.
class WorkMeter {
 public:
  // Returns false, and adds nothing, if that would fill the portion.
  bool try_to_add(int64_t work) {
    std::atomic<int64_t>& gathered = own_count();
    const int64_t sum = gathered.load(std::memory_order_relaxed) + work;
    if (sum >= kPortion) return false;
    gathered.store(sum, std::memory_order_relaxed);
    return true;
  }

  int64_t take() { return own_count().exchange(0, std::memory_order_relaxed); }

 private:
  static constexpr int64_t kPortion = 20 * kWorkPerMicrosecond;
  static constexpr int kCountBits = 5;

  // The stack's address tells threads apart sooner than thread-local storage does in a shared
  // library. Two that share a count only lose some work.
  std::atomic<int64_t>& own_count() {
    const auto stack = reinterpret_cast<uintptr_t>(__builtin_frame_address(0));
    return counts_[(stack >> 16) * 0x9e3779b97f4a7c15 >> (64 - kCountBits)].gathered;
  }

  struct alignas(64) Count {
    std::atomic<int64_t> gathered = 0;
  };
  std::array<Count, 1 << kCountBits> counts_{};
};

inline constinit WorkMeter work_meter;

}  // namespace jitsort
