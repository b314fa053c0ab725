// Deals items into numbered buckets, and keeps their order within each: a counting sort.
#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <utility>

#include "kernels/sort/shortcuts/scatter.hpp"

namespace jitsort {

// Where a bucket comes up often, each step would wait for its counter. The items are then taken in
// several stretches at once, each with counters of its own.
class Dealer {
 public:
  static constexpr size_t bytes_for(size_t n, size_t most_buckets) {
    const size_t in_stretches = std::min(most_buckets, n / kFewestPerBucketForRuns);
    return (std::max(most_buckets, kStretches * in_stretches) * sizeof(size_t) + 63) & -size_t{64};
  }

  // Counts the items; bucket_of(i) < buckets.
  template <class BucketOf>
  Dealer(size_t n, size_t buckets, std::byte* memory, BucketOf bucket_of)
      : n_(n), buckets_(buckets), counters_(reinterpret_cast<size_t*>(memory)) {
    const bool has_runs =
        buckets * kFewestPerBucketForRuns <= n && neighbours_share_buckets(bucket_of);
    is_in_stretches_ = has_runs || (buckets <= kMostBucketsInStretches &&
                                    buckets * kFewestPerBucketInStretches <= n);
    std::fill_n(counters_, counter_count(), 0);
    visit_items(bucket_of, [](size_t& counter, size_t) { ++counter; });
    if (is_in_stretches_ && !has_runs && !buckets_repeat_often()) join_stretches();
    for (size_t i = 0, start = 0, count = counter_count(); i < count; ++i)
      start += std::exchange(counters_[i], start);
  }

  // Calls put(position, i) for each item, once.
  template <class BucketOf, class Put>
  void deal(BucketOf bucket_of, Put put) {
    visit_items(bucket_of, [put](size_t& counter, size_t i) { put(counter++, i); });
  }

  // After the deal. Calls visit(bucket, first position, size) for those that have items.
  template <class Visit>
  void for_each_bucket(Visit visit) const {
    for (size_t bucket = 0, first = 0; bucket < buckets_; ++bucket) {
      const size_t end = counters_[(bucket + 1) * stretches() - 1];
      if (end != first) visit(bucket, first, end - first);
      first = end;
    }
  }

 private:
  static constexpr size_t kStretches = 8;
  // More counters would outgrow the first-level cache, or take longer to add up than they save.
  static constexpr size_t kMostBucketsInStretches = 256;
  static constexpr size_t kFewestPerBucketInStretches = 24;
  // Where neighbours share buckets, though, few counters are in use at a time, and each saves more.
  static constexpr size_t kFewestPerBucketForRuns = 4;
  // Stretches multiply the places written to, which pays if one of this many pairs shares a bucket.
  static constexpr size_t kPairsPerRepeat = 64;

  [[nodiscard]] size_t stretches() const { return is_in_stretches_ ? kStretches : 1; }
  [[nodiscard]] size_t counter_count() const { return buckets_ * stretches(); }

  template <class BucketOf, class Visit>
  [[gnu::noinline]] void visit_items(BucketOf bucket_of, Visit visit) const {
    size_t* const counters = counters_;
    const size_t n = n_;
    const auto take = [&](size_t i, size_t stretch, size_t stretches) {
      visit(counters[bucket_of(i) * stretches + stretch], i);
    };
    if (!is_in_stretches_) {
#pragma GCC unroll 4
      for (size_t i = 0; i < n; ++i) take(i, 0, 1);
      return;
    }
    const size_t length = n / kStretches;
    for (size_t first = 0; first < length; ++first) {
      size_t i = first;
#pragma GCC unroll 8
      for (size_t stretch = 0; stretch < kStretches; ++stretch, i += length)
        take(i, stretch, kStretches);
    }
    for (size_t i = kStretches * length; i < n; ++i) take(i, kStretches - 1, kStretches);
  }

  template <class BucketOf>
  [[nodiscard]] bool neighbours_share_buckets(BucketOf bucket_of) const {
    constexpr size_t kSamples = 8;
    constexpr size_t kMostByChance = 2;
    if (n_ < 2 * kSamples) return false;
    size_t shared = 0;
    for (size_t sample = 0; sample < kSamples; ++sample) {
      const size_t i = sample_position(sample, (n_ - 1) / kSamples);
      shared += bucket_of(i) == bucket_of(i + 1) ? 1 : 0;
    }
    return shared > kMostByChance;
  }

  [[nodiscard]] size_t total_of(size_t bucket) const {
    size_t total = 0;
    for (size_t stretch = 0; stretch < kStretches; ++stretch)
      total += counters_[bucket * kStretches + stretch];
    return total;
  }

  [[nodiscard]] bool buckets_repeat_often() const {
    constexpr int kCountBits = 24;  // so that the squares fit
    const int shift = std::max(static_cast<int>(std::bit_width(n_)) - kCountBits, 0);
    const auto squared = [=](uint64_t count) { return (count >> shift) * (count >> shift); };
    uint64_t pairs = 0;
    for (size_t bucket = 0; bucket < buckets_; ++bucket) pairs += squared(total_of(bucket));
    return pairs * kPairsPerRepeat > squared(n_);
  }

  void join_stretches() {
    for (size_t bucket = 0; bucket < buckets_; ++bucket) counters_[bucket] = total_of(bucket);
    is_in_stretches_ = false;
  }

  size_t n_;
  size_t buckets_;
  size_t* counters_;
  bool is_in_stretches_ = false;
};

}  // namespace jitsort
