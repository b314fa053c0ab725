// The drivers that pick pivots, against inputs made to defeat them.
#include <gtest/gtest.h>

#include <algorithm>
#include <numeric>

#include "kernels/drivers/introsort.hpp"
#include "kernels/drivers/rss.hpp"
#include "kernels/schedule/classifier.hpp"
#include "kernels/store.hpp"

namespace jitsort {
namespace {

// Stands between a sample sort and its classifier, and counts the items classified.
class CountingSampleSort {
 public:
  explicit CountingSampleSort(const char* name) {
    const KernelSpec spec = KernelSpec::parse(name);
    store_.build({&spec, 1});
    kernel_ = store_.at(spec);
    parts_.assign(kernel_.parts, kernel_.parts + kernel_.base_limit + 1);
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

}  // namespace
}  // namespace jitsort
