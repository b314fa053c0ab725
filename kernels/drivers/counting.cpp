#include "kernels/drivers/counting.hpp"

#include <algorithm>
#include <memory>
#include <new>

#include "kernels/drivers/introsort_loop.hpp"
#include "kernels/shape.hpp"

namespace jitsort {

bool is_worth_counting(const uint16_t* keys, size_t n) {
  if (n < 4 * kKeys16) return false;
  std::array<uint16_t, kPivotSamples> sample{};
  for (size_t i = 0; i < sample.size(); ++i) sample[i] = keys[pivot_sample_position(i, n)];
  std::ranges::sort(sample);
  return std::unique(sample.begin(), sample.end()) > sample.begin() + sample.size() / 2;
}

void count_keys(const uint16_t* keys, size_t n, KeyCounts& counts) {
#pragma GCC unroll 4
  for (size_t i = 0; i < n; ++i) ++counts[keys[i]];
}

void write_counted_keys(uint16_t* keys, size_t first, size_t end, const KeyCounts& counts,
                        KeyRank rank) {
  const Shape<uint16_t, 2, true> floats(rank);
  size_t run_end = 0;
  for (size_t position = 0; first < end; ++position) {
    const auto key =
        static_cast<uint16_t>(rank.bias != 0 ? floats.key_of(position) : position ^ rank.flip);
    run_end = std::min(run_end + counts[key], end);
    if (run_end < first) continue;
    // A short run is written as a fixed one, whose excess the next runs overwrite.
    constexpr size_t kFixedRun = 32;
    const bool is_short = run_end - first <= kFixedRun && end - first >= kFixedRun;
    is_short ? std::fill_n(keys + first, kFixedRun, key)
             : std::fill_n(keys + first, run_end - first, key);
    first = run_end;
  }
}

bool sort_by_counting(uint16_t* keys, size_t n, KeyRank rank) {
  if (!is_worth_counting(keys, n)) return false;
  const std::unique_ptr<KeyCounts> counts(new (std::nothrow) KeyCounts());
  if (counts == nullptr) return false;
  count_keys(keys, n, *counts);
  write_counted_keys(keys, 0, n, *counts, rank);
  return true;
}

}  // namespace jitsort
