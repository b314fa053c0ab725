#include "tests/bench/workload.hpp"

#include <algorithm>
#include <cmath>

namespace jitsort::bench {

std::vector<uint32_t> draw_sizes(const Workload& workload, size_t item_bytes, Random& random) {
  if (!workload.sizes.empty()) return {workload.sizes.begin(), workload.sizes.end()};
  // Fits the second-level cache, and is more than a branch predictor can learn in one pass.
  constexpr size_t kBatchBytes = 1 << 17;
  constexpr size_t kColdCalls = 12;
  std::vector<uint32_t> sizes;
  for (size_t bytes = 0; workload.cold ? sizes.size() < kColdCalls : bytes < kBatchBytes;) {
    sizes.push_back(workload.min_n + random() % (workload.max_n - workload.min_n + 1));
    bytes += sizes.back() * item_bytes;
  }
  return sizes;
}

void draw_keys(std::span<uint64_t> keys, Keys pattern, int precision, Random& random) {
  const uint64_t salt = random();
  const auto value_number = [&](uint64_t index) {
    const uint64_t bits = (salt + index) * 0xbf58476d1ce4e5b9;
    return (bits ^ bits >> 31) * 0x94d049bb133111eb;
  };
  const uint64_t low_bits = uint64_t{0xfff} << (64 - precision);
  for (uint64_t& key : keys) {
    key = random();
    switch (pattern) {
      case Keys::few_distinct: key = value_number(key % 8); break;
      case Keys::zipf:
        key = value_number(uint64_t(std::exp2(double(key >> 11) * 0x1p-53 * std::log2(1001.0))));
        break;
      case Keys::mostly_one: key = random() % 20 == 0 ? key : salt; break;
      case Keys::shared_top_bits: key = (salt & ~low_bits) | (key & low_bits); break;
      default: break;
    }
  }
  const size_t n = keys.size();
  const size_t tooth = n / 16 + 1;
  for (size_t i = 0; (pattern == Keys::organ_pipe || pattern == Keys::sawtooth) && i < n; ++i) {
    keys[i] = pattern == Keys::organ_pipe
                  ? std::min(2 * i, 2 * (n - i) - 1) * (UINT64_MAX / (n + 1))
                  : i % tooth * (UINT64_MAX / tooth);
  }
  if (pattern == Keys::sorted || pattern == Keys::reversed || pattern == Keys::nearly_sorted) {
    sort(keys, pattern == Keys::reversed ? Order::descending : Order::ascending);
  }
  if (pattern == Keys::appended) sort(keys.first(n - std::max<size_t>(n / 100, 1)));
  const size_t runs = pattern == Keys::two_runs ? 2 : pattern == Keys::five_runs ? 5 : 0;
  for (size_t i = 0; i < runs; ++i)
    sort(keys.subspan(i * n / runs, (i + 1) * n / runs - i * n / runs));
  for (size_t i = 0; pattern == Keys::nearly_sorted && i <= keys.size() / 50; ++i) {
    std::swap(keys[random() % keys.size()], keys[random() % keys.size()]);
  }
}

}  // namespace jitsort::bench
