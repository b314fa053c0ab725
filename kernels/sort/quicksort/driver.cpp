#include "kernels/model/operation.hpp"
#include "kernels/model/shape.hpp"
#include "kernels/sort/counting.hpp"
#include "kernels/sort/quicksort/census_sort.hpp"
#include "kernels/sort/quicksort/quicksort.hpp"
#include "kernels/sort/quicksort/sampled_splits.hpp"
#include "kernels/sort/quicksort/vector_partition.hpp"
#include "kernels/sort/shortcuts/dominant_key.hpp"
#include "kernels/sort/shortcuts/runs.hpp"
#include "kernels/sort/shortcuts/samples.hpp"

namespace jitsort {
namespace {

// A kernel without any parts finishes by insertion.
template <class S>
struct IntrosortDriver {
  using Rec = typename S::Rec;

  struct Passes {
    const Kernel& self;
    // Only in a sort that is too long for any of them, since one might be this very kernel.
    bool uses_tuned_slots = false;
    S shape{self.ordinals};

    [[nodiscard]] size_t base_limit() const {
      return self.parameters.as<IntrosortDriverParameters>().base_limit;
    }

    [[nodiscard]] const Kernel& base_case_for(size_t n) const {
      if (uses_tuned_slots && n <= kMaxTabledSize) {
        const auto own = self.parameters.as<IntrosortDriverParameters>();
        const auto& cell = served_for<Sort>.cell(own.item, own.direction, n);
        if (const Kernel* const tuned = cell.load(std::memory_order_acquire)) return *tuned;
      }
      return *self.part(quicksort_part::kBaseCase);
    }

    size_t partition(Rec* items, size_t n, typename S::Key limit) const {
      return partition_by_ordinal(items, n, limit, shape,
                                  self.part_if_any(quicksort_part::kPartition));
    }

    bool is_sorted(Rec* items, size_t n) const {
      return find_descent(items, 0, n, shape, self.part_if_any(quicksort_part::kScan)) == n;
    }

    bool sort_around(Rec* items, size_t n, typename S::Key key) const {
      const size_t others = partition_with_vectors(
          items, n, key, [=](const Rec& item) { return item.key != key; },
          self.part(quicksort_part::kSift));
      return sort_around_dominant_key(items, others, n, shape, [&](Rec* first, size_t count) {
        introsort_loop(first, Piece::whole(count, sizeof key), *this);
      });
    }

    bool finish_unless_split_pays(Rec* items, size_t n) const {
      if (n >= kFewestToSampleRepeats && self.part_if_any(quicksort_part::kPartition)) {
        const KernelOf<Census> counter = self.part(quicksort_part::kCensus);
        const Repeats repeats = sample_repeats(items, n);
        if (repeats.suggest_dominant_key())
          return is_sorted(items, n) || sort_around(items, n, repeats.dominant_key);
        if (repeats.suggest_few_keys() && counter &&
            CensusSort(counter, *self.part(quicksort_part::kBaseCase), shape).sort(items, n))
          return true;
        if (repeats.are_many(static_cast<bool>(counter))) return false;
      }
      const KernelOf<Sort> base_case = self.part_if_any(quicksort_part::kBaseCase);
      if (n > (base_case ? base_limit() : kMinIntrosortBase)) return false;
      base_case ? void(base_case_for(n).sort(items, n)) : insertion_sort(items, n, shape);
      return true;
    }
  };

  static bool sort_if_presorted(void* data, size_t n, size_t threads, const Kernel& self) {
    auto* const items = static_cast<Rec*>(data);
    return may_have_runs(items, n, S(self.ordinals)) &&
           sort_by_runs<S>(
               items, n,
               {self.ordinals, self.part_if_any(quicksort_part::kScan),
                self.part_if_any(quicksort_part::kMerge)},
               RunLimits::for_items(n, sizeof(Rec), threads).for_repeats_among(items, n),
               [&](Rec* rest, size_t count) { sort(rest, count, self); });
  }

  static std::optional<uint64_t> limit_for(void* data, Piece piece, const Kernel& self) {
    return choose_limit(static_cast<Rec*>(data), piece, Passes{self});
  }

  static size_t partition(void* items, size_t n, uint64_t limit, const Kernel& self) {
    return Passes{self}.partition(static_cast<Rec*>(items), n, limit);
  }

  static void finish(void* data, Piece piece, const Kernel& self) {
    auto* const items = static_cast<Rec*>(data);
    if constexpr (sizeof(Rec) == 2) {
      if (self.parts != nullptr && !piece.is_done() &&
          sort_by_counting(&items[piece.first].key, piece.n, self.ordinals))
        return;
    }
    const Passes passes{self, piece.n > kMaxTabledSize};
    if constexpr (sizeof(Rec) > sizeof(typename S::Key)) {
      using Splits = SampledSplits<S, Passes>;
      if (piece.n > kMaxTabledSize && self.part_if_any(quicksort_part::kPartition) &&
          (piece.n >= Splits::kFewestToAlwaysSample ||
           sample_repeats(items + piece.first, piece.n).suggest_few_keys()))
        return Splits(items, passes).sort(piece);
    }
    introsort_loop(items, piece, passes);
  }

  static void sort(void* data, size_t n, const Kernel& self) {
    if (!sort_if_presorted(data, n, 1, self))
      finish(data, Piece::whole(n, sizeof(typename S::Key)), self);
  }
};

constexpr Entry introsort_entry_for(Item item) {
  return visit_shape(item, []<class S>() -> Entry { return entry_for<IntrosortDriver<S>::sort>; });
}

}  // namespace

Entry introsort_entry(Item item) { return introsort_entry_for(item); }

IntrosortSteps introsort_steps(Item item) {
  return visit_shape(item, []<class S>() {
    using Driver = IntrosortDriver<S>;
    return IntrosortSteps{Driver::sort_if_presorted, Driver::limit_for, Driver::partition,
                          Driver::finish};
  });
}

const Kernel& last_resort_kernel(Item item, Direction direction) {
  return stand_in_by_item<introsort_entry_for>(item, direction);
}

}  // namespace jitsort
