#include "kernels/model/operation.hpp"

#include "kernels/model/shape.hpp"
#include "kernels/sort/bitonic/bitonic.hpp"
#include "kernels/sort/blocks/blocks.hpp"
#include "kernels/sort/estimate.hpp"
#include "kernels/sort/lanes/lanes.hpp"
#include "kernels/sort/merge/stream_merge.hpp"
#include "kernels/sort/merge/vector_merge.hpp"
#include "kernels/sort/network/network.hpp"
#include "kernels/sort/quicksort/quicksort.hpp"
#include "kernels/sort/rss/rss.hpp"
#include "kernels/sort/tagged/tagged.hpp"
#include "kernels/sort/tall/tall.hpp"
#include "kernels/sort/verdict.hpp"

namespace jitsort {
namespace {

constexpr std::array kSortFamilies{
    &ScalarNetwork::kFamily,
    &OneVector::kFamily,
    &TwoVectors::kFamily,
    &Bitonic::kFamily,
    &FloatBitonic::kFamily,
    &Blocks::kFamily,
    &Tall::kFamily,
    &TaggedSort::kFamily,
    &Rss::kFamily,
    &VectorRss::kFamily,
    &InsertionRss::kFamily,
    &Introsort::kFamily,
    &Quicksort::kFamily,
    // Parts.
    &OrderScan::kFamily,
    &Pack::kFamily,
    &Unpack::kFamily,
    &SortBlock::kFamily,
    &CleanBlock::kFamily,
    &Flip::kFamily,
    &Halve::kFamily,
    &SortGroups::kFamily,
    &CleanGroups::kFamily,
    &FlipRows::kFamily,
    &HalveRows::kFamily,
    &FlipColumns::kFamily,
    &UnpackColumns::kFamily,
    &KeyRange::kFamily,
    &MakeTags::kFamily,
    &Classify::kFamily,
    &Partition::kFamily,
    &Sift::kFamily,
    &Census::kFamily,
    &Merge::kFamily,
    &VectorMerge::kFamily,
    &StreamMerge::kFamily,
    &Sieve::kFamily,
    &BlockMinima::kFamily,
    &ColumnMinima::kFamily,
};

// Volatile, or the compiler would copy whole vectors. Unrolled, since a slow loop would hide the
// wait for its stores.
template <class Rec>
void copy_field_by_field(const volatile Rec* from, size_t n, volatile Rec* to) {
#pragma GCC unroll 4
  for (size_t i = 0; i < n; ++i) {
    to[i].key = from[i].key;
    if constexpr (requires { to->value; }) to[i].value = from[i].value;
  }
}

struct SortTrial final : Trial {
  using Trial::Trial;

  void run(const KernelSource& source, const TrialData& data) override {
    const Kernel& kernel = *source.kernel<Sort>(data.n);
    const size_t n = data.n;
    const size_t array_bytes = n * layout_of(problem.item).bytes;
    std::byte* const end = data.items + data.arrays * array_bytes;
    for (std::byte* array = data.items; array != end; array += array_bytes) kernel.sort(array, n);
  }

  void run_just_written(const KernelSource& source, const TrialData& data) override {
    const Kernel& kernel = *source.kernel<Sort>(data.n);
    visit_shape(problem.item, [&]<class S>() {
      using Rec = typename S::Rec;
      alignas(64) std::array<Rec, kMostJustWritten> place{};
      const size_t n = data.n;
      auto* array = reinterpret_cast<Rec*>(data.items);
      for (Rec* const end = array + data.arrays * n; array != end; array += n) {
        copy_field_by_field(array, n, place.data());
        kernel.sort(place.data(), n);
        copy_field_by_field(place.data(), n, array);
      }
    });
  }

  bool passes(const KernelSource& source, const TrialData& data, const std::byte* input) override {
    run(source, data);
    return are_sorted_copies(problem, data, input, Arrangement::rows);
  }
};

}  // namespace

constinit const Operation Sort::kOperation{
    .name = "sort",
    .families = kSortFamilies,
    .slot_of = sort_slot_of,
    .served = &served_for<Sort>,
    .most_just_written = kMostJustWritten,
    .estimate = estimate_sort,
    .trial = make_trial<SortTrial>,
    .stand_in = last_resort_kernel,
};

}  // namespace jitsort
