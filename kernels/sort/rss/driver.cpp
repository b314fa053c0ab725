#include <bit>
#include <cstring>

#include "kernels/model/shape.hpp"
#include "kernels/sort/rss/rss.hpp"
#include "kernels/sort/shortcuts/runs.hpp"
#include "kernels/sort/simple_sorts.hpp"

namespace jitsort {
namespace {

template <class S>
class SampleSorter {
 public:
  using Rec = typename S::Rec;

  explicit SampleSorter(const Kernel& self)
      : self_(self), settings_(self.parameters.as<RssSettings>()), shape_(self.ordinals) {}

  void sort(Rec* items, size_t n, unsigned levels_left) {
    if (n <= settings_.base_limit) {
      if (n > 1) finish(items, n);
    } else {
      split_and_sort(items, n, levels_left);
    }
  }

 private:
  void finish(Rec* items, size_t n) {
    const KernelOf<Sort> network = self_.part(rss_part::base_case(n));
    network ? void(network->sort(items, n)) : insertion_sort(items, n, shape_);
  }

  // Distinct splitters leave an item in each of three buckets. If the middle one repeats, it gets a
  // bucket to itself, which needs no more work. Either way every bucket left to sort is smaller.
  std::array<uint64_t, 3> choose_splitters(const Rec* items, size_t n) {
    std::array<Rec, 3 * kMaxOversampling> sample;
    const size_t size = 3 * size_t{settings_.oversampling};
    const size_t stride = static_cast<uint32_t>(n) / static_cast<uint32_t>(size);
    for (size_t i = 0; i < size; ++i) sample[i] = items[i * stride + stride / 2];
    finish(sample.data(), size);

    const size_t quartile = (size - 2) / 4;
    const uint64_t low = shape_.ordinal_of(sample[quartile]);
    const uint64_t middle = shape_.ordinal_of(sample[size / 2]);
    const uint64_t high = shape_.ordinal_of(sample[size - 1 - quartile]);
    if (low == middle) return {middle == 0 ? 0 : middle - 1, middle, high};
    if (middle == high) return {low, middle - 1, middle};
    return {low, middle, high};
  }

  // Returns the buckets' bounds. Not inlined, so that its scratch memory is off the stack when a
  // base case runs, which may need much of its own.
  template <size_t kCapacity>
  [[gnu::noinline]] std::array<Rec*, 5> deal(Rec* items, size_t n, Buckets& buckets) {
    std::array<Rec, 4 * kCapacity> scratch;
    for (size_t i = 0; i < 4; ++i) buckets.ends[i] = reinterpret_cast<std::byte*>(&scratch[i * n]);
    self_.part(rss_part::kClassify).run(items, n, &buckets);

    std::array<Rec*, 5> bounds{items};
    for (size_t i = 0; i < 4; ++i) {
      const size_t size = reinterpret_cast<Rec*>(buckets.ends[i]) - &scratch[i * n];
      std::memcpy(bounds[i], &scratch[i * n], size * sizeof(Rec));
      bounds[i + 1] = bounds[i] + size;
    }
    return bounds;
  }

  void split_and_sort(Rec* items, size_t n, unsigned levels_left) {
    // Most splits are short, and a frame within one page needs no probing.
    constexpr size_t kMostInOnePage = 3840 / (4 * sizeof(Rec));
    if (levels_left == 0) return heap_sort(items, n, shape_);
    Buckets buckets{{}, choose_splitters(items, n), self_.ordinals};
    const std::array<Rec*, 5> bounds = n <= kMostInOnePage ? deal<kMostInOnePage>(items, n, buckets)
                                                           : deal<kMaxRssItems>(items, n, buckets);
    for (size_t i = 0; i < 4; ++i) {
      const uint64_t lowest = i == 0 ? 0 : buckets.splitters[i - 1] + 1;
      const bool holds_one_key = i < 3 && lowest == buckets.splitters[i];
      if (!holds_one_key) sort(bounds[i], bounds[i + 1] - bounds[i], levels_left - 1);
    }
  }

  const Kernel& self_;
  RssSettings settings_;
  S shape_;
};

template <class S>
void sample_sort(typename S::Rec* items, size_t n, const Kernel& self) {
  if (may_have_runs(items, n, S(self.ordinals)) &&
      sort_by_runs<S>(items, n, {self.ordinals},
                      RunLimits::for_items(n, sizeof(*items)).for_repeats_among(items, n),
                      [&](void* rest, size_t count) { self.sort(rest, count); }))
    return;
  // A good split takes two bits off the size, so this allows twice the levels that it needs.
  SampleSorter<S>(self).sort(items, n, std::bit_width(n));
}

}  // namespace

Entry rss_entry(Item item) {
  return visit_shape(item, []<class S>() -> Entry { return entry_for<sample_sort<S>>; });
}

}  // namespace jitsort
