#include "kernels/drivers/introsort.hpp"

#include <cstring>
#include <memory>
#include <new>

#include "kernels/drivers/screen.hpp"
#include "kernels/portable/shape.hpp"
#include "kernels/schedule/partition.hpp"

namespace jitsort {
namespace {

// Not inlined, so that its buffer is off the stack when the base case runs.
template <class S>
[[gnu::noinline]] size_t partition_with_vectors(typename S::Rec* items, size_t n,
                                                typename S::Key limit, S shape,
                                                const Kernel& kernel) {
  using Rec = typename S::Rec;
  const size_t vector = kernel.lanes / (sizeof(Rec) > 8 ? 2 : 1);
  const size_t block = vector * kernel.rows;
  if (n < 3 * block) return partition_by_rank(items, n, limit, shape);

  // The odd items go aside too, from the left, where more room than a block does no harm.
  alignas(64) std::array<Rec, 3 * kMaxPartitionUnroll * 64 / sizeof(Rec)> aside;
  const size_t blocks = (n >> std::countr_zero(block)) - 2;
  const size_t from_left = n - (blocks + 1) * block;
  const size_t held = from_left + block;
  std::memcpy(aside.data(), items, from_left * sizeof(Rec));
  std::memcpy(&aside[from_left], items + n - block, block * sizeof(Rec));

  PartitionJob job{{},
                   reinterpret_cast<std::byte*>(items),
                   reinterpret_cast<std::byte*>(items + n),
                   reinterpret_cast<const std::byte*>(aside.data()),
                   (held >> std::countr_zero(vector)) - 1};
  Rec pivot{};
  pivot.key = shape.key_of(limit);
  std::fill_n(reinterpret_cast<Rec*>(job.pivots.data()), sizeof job.pivots / sizeof(Rec), pivot);
  kernel.entry(items + from_left, blocks, &job);

  auto* left = reinterpret_cast<Rec*>(job.left_end);
  auto* right = reinterpret_cast<Rec*>(job.right_start);
  for (size_t i = job.aside_vectors * vector; i < held; ++i) {
    const size_t goes_left = shape.rank_of(aside[i]) <= limit ? 1 : 0;
    *left = right[-1] = aside[i];
    left += goes_left;
    right -= 1 - goes_left;
  }
  return left - items;
}

// Past this, counting 16-bit keys beats partitioning them. Repeats stall the counters, though, and
// make partitioning quick.
constexpr size_t kFewestItemsToCount = size_t{1} << 18;

template <class S>
bool sort_by_counting(typename S::Rec* items, size_t n, S shape) {
  constexpr size_t kKeys = size_t{1} << 16;
  if (n < kFewestItemsToCount) return false;
  std::array<uint16_t, kPivotSamples> sample;
  for (size_t i = 0; i < sample.size(); ++i) sample[i] = items[pivot_sample_position(i, n)].key;
  std::ranges::sort(sample);
  if (std::unique(sample.begin(), sample.end()) < sample.begin() + sample.size() / 2) return false;

  const std::unique_ptr<size_t[]> counts(new (std::nothrow) size_t[kKeys]());
  if (counts == nullptr) return false;
  size_t* const count_of = counts.get();
#pragma GCC unroll 4
  for (size_t i = 0; i < n; ++i) ++count_of[items[i].key];
  auto* next = reinterpret_cast<uint16_t*>(items);
  for (size_t rank = 0; rank < kKeys; ++rank) {
    const uint16_t key = shape.key_of(static_cast<uint16_t>(rank));
    // A short run is written as a fixed one, whose excess the next runs overwrite.
    constexpr size_t kFixedRun = 32;
    const bool is_short = count_of[key] <= kFixedRun && n >= kFixedRun;
    is_short ? std::fill_n(next, kFixedRun, key) : std::fill_n(next, count_of[key], key);
    next += count_of[key];
    n -= count_of[key];
  }
  return true;
}

// A kernel without any parts finishes by insertion.
template <class S>
struct Introsort {
  using Rec = typename S::Rec;

  static const Kernel* part(const Kernel& self, IntrosortPart which) {
    return self.parts != nullptr ? self.parts[which] : nullptr;
  }

  static auto partitioner(const Kernel& self) {
    return [kernel = part(self, kPartition), shape = S(self.rank)](Rec* items, size_t n,
                                                                   typename S::Key limit) {
      return kernel != nullptr ? partition_with_vectors(items, n, limit, shape, *kernel)
                               : partition_by_rank(items, n, limit, shape);
    };
  }

  static bool sort_if_monotonic(void* data, size_t n, const Kernel& self) {
    return n >= Screen<S>::kFewestItems && Screen(static_cast<Rec*>(data), n, S(self.rank))
                                               .sort_if_monotonic(part(self, kIntrosortScan));
  }

  static std::array<Piece, 2> split(void* data, Piece piece, const Kernel& self) {
    return split_piece(static_cast<Rec*>(data), piece, S(self.rank), partitioner(self));
  }

  static void finish(void* data, Piece piece, const Kernel& self) {
    auto* const items = static_cast<Rec*>(data);
    const S shape(self.rank);
    if constexpr (sizeof(Rec) == 2) {
      if (self.parts != nullptr && !piece.is_done() &&
          sort_by_counting(items + piece.first, piece.n, shape))
        return;
    }
    introsort_loop(items, piece, shape, self.base_limit, partitioner(self),
                   [&](Rec* first, size_t n) {
                     if (self.parts == nullptr) return insertion_sort(first, n, shape);
                     self.parts[kBaseCase]->sort(first, n);
                   });
  }

  static int sort(void* data, size_t n, void* context) {
    const auto& self = *static_cast<const Kernel*>(context);
    if (!sort_if_monotonic(data, n, self))
      finish(data, Piece::whole(n, sizeof(typename S::Key)), self);
    return 0;
  }
};

}  // namespace

Entry introsort_entry(Item item) {
  return visit_shape(item, []<class S>() -> Entry { return Introsort<S>::sort; });
}

IntrosortSteps introsort_steps(Item item) {
  return visit_shape(item, []<class S>() {
    return IntrosortSteps{Introsort<S>::sort_if_monotonic, Introsort<S>::split,
                          Introsort<S>::finish};
  });
}

Kernel last_resort_kernel(Item item, Direction direction) {
  return {.entry = introsort_entry(item),
          .rank = KeyRank(item, direction),
          .base_limit = kMinIntrosortBase};
}

}  // namespace jitsort
