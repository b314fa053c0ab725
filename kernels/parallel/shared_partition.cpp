#include "kernels/parallel/shared_partition.hpp"

#include <atomic>
#include <memory>
#include <new>

namespace jitsort {
namespace {

// Each chunk, once partitioned, has its left items before its middle and its right items after.
struct Chunks {
  std::byte* items;
  size_t n;
  size_t item_bytes;
  size_t count;
  size_t* middles;

  [[nodiscard]] size_t start(size_t i) const { return share_start(i, count, n); }
  [[nodiscard]] size_t left_items(size_t i) const { return middles[i] - start(i); }
  [[nodiscard]] size_t right_items(size_t i) const { return start(i + 1) - middles[i]; }

  // Trades right items of early chunks for left items of late ones, until the ends meet.
  // next(is_early, i) sets i to the next partitioned chunk from that end, or returns false.
  template <class Next>
  void trade(Next next) const {
    size_t early = 0;
    size_t late = 0;
    for (bool goes_on = next(true, early) && next(false, late); goes_on;) {
      const size_t traded = std::min(right_items(early), left_items(late));
      std::byte* const first = items + middles[early] * item_bytes;
      middles[early] += traded;
      middles[late] -= traded;
      std::swap_ranges(first, first + traded * item_bytes, items + middles[late] * item_bytes);
      goes_on = right_items(early) == 0 ? next(true, early) : next(false, late);
    }
  }
};

}  // namespace

size_t partition_on_threads(std::byte* items, size_t n, size_t item_bytes,
                            const PartitionStretch& partition, const Workers& workers) {
  // Two chunks fit the second-level cache, so that trading costs no second pass over memory.
  constexpr size_t kChunkBytes = size_t{128} << 10;
  constexpr size_t kMostChunksPerThread = 16384;  // 128 KiB of middles
  const size_t threads = workers.count_for(n * item_bytes);
  const size_t count = std::min(n * item_bytes / kChunkBytes, threads * kMostChunksPerThread);
  const std::unique_ptr<size_t[]> middles(threads > 1 ? new (std::nothrow) size_t[count] : nullptr);
  if (middles == nullptr) return partition(items, n);
  const Chunks chunks{items, n, item_bytes, count, middles.get()};

  std::atomic<size_t> taken = 0;
  std::atomic<size_t> front = 0;
  std::atomic<size_t> back = count;
  const auto take = [&](bool is_early, size_t& i) {
    if (taken++ >= count) return false;
    i = is_early ? front++ : --back;
    return true;
  };
  workers.run(threads, threads, [&](size_t) {
    chunks.trade([&](bool is_early, size_t& i) {
      if (!take(is_early, i)) return false;
      const size_t first = chunks.start(i);
      middles[i] = first + partition(items + first * item_bytes, chunks.start(i + 1) - first);
      return true;
    });
  });

  // Each thread has left at most one chunk mixed, so this second sweep moves little.
  taken = front = 0;
  back = count;
  chunks.trade(take);

  size_t left = 0;
  for (size_t i = 0; i < count; ++i) left += chunks.left_items(i);
  return left;
}

}  // namespace jitsort
