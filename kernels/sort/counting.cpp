#include "kernels/sort/counting.hpp"

#include <memory>
#include <new>

#include "kernels/sort/quicksort/introsort_loop.hpp"

namespace jitsort {

bool is_worth_counting(const uint16_t* keys, size_t n) {
  // With fewer, clearing and reading the counters costs more than partitioning does with AVX-512.
  // On an AMD Zen 1, counting is 2.5 times as fast already.
  constexpr size_t kFewestCounted = 4 * KeyCounts<uint16_t>::kKeys;
  if (n < kFewestCounted) return false;
  std::array<uint16_t, kPivotSamples> sample{};
  for (size_t i = 0; i < sample.size(); ++i) sample[i] = keys[pivot_sample_position(i, n)];
  std::ranges::sort(sample);
  return std::unique(sample.begin(), sample.end()) > sample.begin() + sample.size() / 2;
}

bool sort_by_counting(uint16_t* keys, size_t n, OrdinalMap map) {
  if (!is_worth_counting(keys, n)) return false;
  const std::unique_ptr<KeyCounts<uint16_t>> counts(new (std::nothrow) KeyCounts<uint16_t>());
  if (counts == nullptr) return false;
  counts->count(keys, n);
  counts->write(keys, 0, n, map);
  return true;
}

// Not inlined, so that its counters are off the stack when a caller sorts in another way.
[[gnu::noinline]] void sort_by_counting(uint8_t* keys, size_t n, size_t step, OrdinalMap map) {
  KeyCounts<uint8_t> counts{};
  counts.count(keys, n, step);
  counts.write(keys, 0, n, map, step);
}

}  // namespace jitsort
