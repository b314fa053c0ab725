#include "kernels/drivers/introsort.hpp"

#include "kernels/drivers/counting.hpp"
#include "kernels/drivers/few_keys.hpp"
#include "kernels/drivers/screen.hpp"
#include "kernels/drivers/vector_partition.hpp"
#include "kernels/shape.hpp"

namespace jitsort {
namespace {

// A kernel without any parts finishes by insertion.
template <class S>
struct Introsort {
  using Rec = typename S::Rec;

  struct Passes {
    const Kernel& self;
    S shape{self.rank};

    size_t partition(Rec* items, size_t n, typename S::Key limit) const {
      return partition_by_rank(items, n, limit, shape, introsort_part(self, kPartition));
    }

    bool is_sorted(Rec* items, size_t n) const {
      return find_descent(items, 0, n, shape, introsort_part(self, kIntrosortScan)) == n;
    }

    bool sort_around(Rec* items, size_t n, typename S::Key key) const {
      const size_t others = partition_with_vectors(
          items, n, key, [=](const Rec& item) { return item.key != key; }, self.parts[kSift]);
      if (others > n / 2) return false;
      introsort_loop(items, Piece::whole(others, sizeof key), *this);
      place_dominant_key(items, others, n, shape);
      return true;
    }

    bool finish_unless_split_pays(Rec* items, size_t n) const {
      if (n >= kFewestForFewKeys && introsort_part(self, kPartition) != nullptr) {
        const Kernel* const counter = self.parts[kCensus];
        const Repeats repeats = sample_repeats(items, n);
        if (repeats.suggest_dominant_key())
          return is_sorted(items, n) || sort_around(items, n, repeats.dominant_key);
        if (repeats.suggest_few_keys() && counter != nullptr &&
            Census(*counter, *self.parts[kBaseCase], shape).sort(items, n))
          return true;
        if (repeats.are_many(counter != nullptr)) return false;
      }
      if (n > self.base_limit) return false;
      if (self.parts == nullptr) {
        insertion_sort(items, n, shape);
      } else {
        self.parts[kBaseCase]->sort(items, n);
      }
      return true;
    }
  };

  static bool sort_if_monotonic(void* data, size_t n, const Kernel& self) {
    return n >= Screen<S>::kFewestItems &&
           Screen(static_cast<Rec*>(data), n, S(self.rank))
               .sort_if_monotonic(introsort_part(self, kIntrosortScan));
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
          sort_by_counting(&items[piece.first].key, piece.n, self.rank))
        return;
    }
    introsort_loop(items, piece, Passes{self});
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
    return IntrosortSteps{Introsort<S>::sort_if_monotonic, Introsort<S>::limit_for,
                          Introsort<S>::partition, Introsort<S>::finish};
  });
}

Kernel last_resort_kernel(Item item, Direction direction) {
  return {.entry = introsort_entry(item),
          .rank = KeyRank(item, direction),
          .base_limit = kMinIntrosortBase};
}

}  // namespace jitsort
