// The drivers that pick pivots, against inputs made to defeat them.
#include <gtest/gtest.h>

#include <algorithm>
#include <numeric>

#include "kernels/catalog/store.hpp"
#include "kernels/select/select.hpp"
#include "kernels/sort/estimate.hpp"
#include "kernels/sort/quicksort/quicksort.hpp"
#include "kernels/sort/rss/rss.hpp"
#include "tests/support/every_kernel.hpp"

namespace jitsort {
namespace {

// Stands between a sample sort and its classifier, and counts the items classified.
class CountingSampleSort {
 public:
  explicit CountingSampleSort(const char* name) {
    const KernelSpec spec = parse_kernel_name(name);
    store_.build({&spec, 1});
    kernel_ = store_.at(spec);
    parts_.assign(kernel_.parts,
                  kernel_.parts + kernel_.parameters.as<RssSettings>().base_limit + 1);
    classifier = parts_[0];
    parts_[0] = &kCounter;
    kernel_.parts = parts_.data();
  }

  size_t classified_to_sort(std::vector<uint64_t>& keys) {
    classified = 0;
    kernel_.sort(keys.data(), keys.size());
    EXPECT_TRUE(std::ranges::is_sorted(keys));
    return classified;
  }

 private:
  static inline size_t classified = 0;
  static inline const Kernel* classifier = nullptr;
  static constexpr Kernel kCounter{[](void* data, size_t n, void* context) {
    classified += n;
    return classifier->entry(data, n, context);
  }};

  KernelStore store_;
  Kernel kernel_;
  std::vector<const Kernel*> parts_;
};

TEST(SampleSort, SetsEqualKeysAsideInOnePass) {
  CountingSampleSort sorter("sort.u64.asc.512.scalar.rss.o3.b2.Best.4Cm");
  for (const uint64_t common : {uint64_t{0}, uint64_t{77}, ~uint64_t{0}}) {
    std::vector<uint64_t> keys(512, common);
    keys[100] = 90;
    keys[300] = 50;
    EXPECT_EQ(sorter.classified_to_sort(keys), 512) << common;
  }
}

TEST(SampleSort, GivesUpOnSamplesThatKeepFailing) {
  // Each level's three samples get the smallest keys left, and buckets keep their order.
  std::vector<uint64_t> keys(512);
  std::vector<size_t> left(keys.size());
  std::iota(left.begin(), left.end(), 0);
  for (uint64_t next = 1; left.size() >= 3;) {
    const size_t stride = left.size() / 3;
    for (size_t i = 3; i-- > 0;) {
      keys[left[i * stride + stride / 2]] = next++;
      left.erase(left.begin() + ptrdiff_t(i * stride + stride / 2));
    }
  }
  for (const size_t i : left) keys[i] = 1000 - i;
  const size_t classified =
      CountingSampleSort("sort.u64.asc.512.scalar.rss.o1.b1.Best.4Cm").classified_to_sort(keys);
  EXPECT_GT(classified, 9 * 450) << "the input no longer defeats the sample";
  EXPECT_LE(classified, 10 * 512);
}

// Plays the introsort on keys that are decided late, as McIlroy's adversary does: each sample gets
// one of the smallest keys left. Then the real kernel gets those keys.
TEST(Introsort, GivesUpOnPivotsThatKeepFailing) {
  constexpr size_t kSize = 20'000;
  constexpr uint64_t kUndecided = 1'000'000;
  for (const Isa level : test::runnable_levels()) {
    const KernelSpec spec =
        estimate_sort(sort_slot(Item::u64, Direction::ascending, {1025, kUnbounded}), level);
    KernelStore store;
    store.build({&spec, 1});
    const Kernel& kernel = store.at(spec);

    std::vector<uint64_t> input(kSize);
    std::iota(input.begin(), input.end(), kUndecided);
    std::swap(input[0], input[kSize / 2]);  // so that it does not look sorted
    const std::vector<uint64_t> undecided = input;
    std::vector<uint64_t> played = input;
    Piece piece = Piece::whole(kSize, 8);
    for (uint64_t next = 0; piece.levels_left != 0;) {
      for (size_t i = 0; i < kPivotSamples; ++i) {
        uint64_t& key = played[piece.first + pivot_sample_position(i, piece.n)];
        // The order is its own inverse, so it also tells where each key began.
        if (key >= kUndecided) key = input[undecided[key - kUndecided] - kUndecided] = next++;
      }
      const IntrosortSteps steps = introsort_steps(Item::u64);
      const uint64_t limit = steps.choose_limit(played.data(), piece, kernel).value();
      piece = piece.split(limit, steps.partition(&played[piece.first], piece.n, limit, kernel))[1];
    }

    // Counts the items that reach the base case; a heap sort takes the rest.
    static size_t finished = 0;
    static const Kernel* base_case = nullptr;
    finished = 0;
    base_case = kernel.parts[quicksort_part::kBaseCase.index];
    const Kernel counter{[](void* data, size_t n, void*) {
      finished += n;
      return base_case->sort(data, n);
    }};
    std::vector parts(kernel.parts, kernel.parts + quicksort_part::kCount);
    parts[quicksort_part::kBaseCase.index] = &counter;
    Kernel watched = kernel;
    watched.parts = parts.data();
    std::vector<uint64_t> expected = input;
    std::ranges::sort(expected);
    watched.sort(input.data(), kSize);
    EXPECT_EQ(input, expected) << spec.name();
    EXPECT_LT(finished, kSize / 10) << spec.name();
  }
}

// An adversary in the place of the kernel that sorts samples: it gives each sampled key one of the
// smallest values left, in the array too. Partitions show how much work that causes.
class SampleSaboteur final : public KernelFinder {
 public:
  static constexpr uint64_t kUndecided = uint64_t{1} << 40;
  static inline std::vector<uint64_t> keys;
  static inline size_t partitioned = 0;

  explicit SampleSaboteur(const Kernel& introsort)
      : watched_(introsort), parts_(introsort.parts, introsort.parts + quicksort_part::kCount) {
    static const Kernel* partition = nullptr;
    partition = parts_[quicksort_part::kPartition.index];
    counter_ = *partition;
    counter_.entry = [](void* data, size_t blocks, void* job) {
      partitioned += blocks * partition->parameters.as<Partition>().unroll * partition->lanes;
      return partition->entry(data, blocks, job);
    };
    parts_[quicksort_part::kPartition.index] = &counter_;
    watched_.parts = parts_.data();
  }

  [[nodiscard]] const Kernel& find(const Problem&, size_t n, size_t) const noexcept override {
    return n > kMaxTabledSize ? watched_ : kSorter;
  }

 private:
  static constexpr Kernel kSorter{[](void* data, size_t n, void*) {
    static uint64_t next = 0;
    const std::span sample(static_cast<uint64_t*>(data), n);
    const bool is_copy = sample.data() < keys.data() || sample.data() > &keys.back();
    for (uint64_t& key : sample) {
      if (is_copy && key >= kUndecided) key = *std::ranges::find(keys, key) = next++;
    }
    std::ranges::sort(sample);
    return 0;
  }};

  Kernel watched_;
  Kernel counter_;
  std::vector<const Kernel*> parts_;
};

TEST(Select, StaysLinearWhenSamplesKeepFailing) {
  constexpr size_t kSize = 30'000;
  const KernelSpec spec =
      estimate_sort(sort_slot(Item::u64, Direction::ascending, {1025, kUnbounded}), detect_level());
  if (!has_vectors(spec.isa)) GTEST_SKIP() << "scalar partitions cannot be counted";
  KernelStore store;
  store.build({&spec, 1});
  const SampleSaboteur saboteur(store.at(spec));
  std::vector<uint64_t>& keys = SampleSaboteur::keys;
  keys.resize(kSize);
  std::iota(keys.begin(), keys.end(), SampleSaboteur::kUndecided);
  std::swap(keys[1], keys[2]);  // so that a scan finds work to do
  select_natively(keys.data(), kSize, kSize / 2, {saboteur, Item::u64, Direction::ascending});
  EXPECT_EQ(std::ranges::count_if(keys, [&](uint64_t key) { return key < keys[kSize / 2]; }),
            kSize / 2);
  EXPECT_GT(SampleSaboteur::partitioned, kMostSampledPasses * kSize)
      << "the samples are not defeated";
  EXPECT_LT(SampleSaboteur::partitioned, (kMostSampledPasses + 2 + 64) * kSize);
}

}  // namespace
}  // namespace jitsort
