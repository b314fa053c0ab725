#include "kernels/drivers/introsort.hpp"

#include <cstring>

#include "kernels/drivers/counting.hpp"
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
  if (n < 4 * block) return partition_by_rank(items, n, limit, shape);

  // The odd items go aside too, from the left, where more room than two blocks does no harm.
  alignas(64) std::array<Rec, 4 * kMaxPartitionUnroll * 64 / sizeof(Rec)> aside;
  const size_t blocks = (n >> std::countr_zero(block)) - 3;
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

// A kernel without any parts finishes by insertion.
template <class S>
struct Introsort {
  using Rec = typename S::Rec;

  static const Kernel* part(const Kernel& self, IntrosortPart which) {
    return self.parts != nullptr ? self.parts[which] : nullptr;
  }

  struct Passes {
    const Kernel& self;
    S shape{self.rank};

    size_t partition(Rec* items, size_t n, typename S::Key limit) const {
      const Kernel* const kernel = part(self, kPartition);
      return kernel != nullptr ? partition_with_vectors(items, n, limit, shape, *kernel)
                               : partition_by_rank(items, n, limit, shape);
    }

    bool is_sorted(Rec* items, size_t n) const {
      return find_descent(items, 0, n, shape, part(self, kIntrosortScan)) == n;
    }

    void finish(Rec* items, size_t n) const {
      if (self.parts == nullptr) return insertion_sort(items, n, shape);
      self.parts[kBaseCase]->sort(items, n);
    }
  };

  static bool sort_if_monotonic(void* data, size_t n, const Kernel& self) {
    return n >= Screen<S>::kFewestItems && Screen(static_cast<Rec*>(data), n, S(self.rank))
                                               .sort_if_monotonic(part(self, kIntrosortScan));
  }

  static std::array<Piece, 2> split(void* data, Piece piece, const Kernel& self) {
    return split_piece(static_cast<Rec*>(data), piece, Passes{self});
  }

  static void finish(void* data, Piece piece, const Kernel& self) {
    auto* const items = static_cast<Rec*>(data);
    if constexpr (sizeof(Rec) == 2) {
      if (self.parts != nullptr && !piece.is_done() &&
          sort_by_counting(&items[piece.first].key, piece.n, self.rank))
        return;
    }
    introsort_loop(items, piece, self.base_limit, Passes{self});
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
