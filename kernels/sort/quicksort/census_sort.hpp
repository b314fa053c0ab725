// Plain keys with few distinct values are counted, and written out afresh.
#pragma once

#include <algorithm>
#include <array>
#include <bit>

#include "kernels/model/kernel.hpp"
#include "kernels/sort/quicksort/census.hpp"

namespace jitsort {

template <class S>
class CensusSort {
 public:
  using Rec = typename S::Rec;

  CensusSort(KernelOf<Census> counter, const Kernel& sorter, S shape)
      : counter_(counter), sorter_(sorter), shape_(shape) {}

  // False, with nothing written, if there are too many keys. n >= kFewestToSampleRepeats.
  [[gnu::noinline]] bool sort(Rec* items, size_t n) {
    if (!list_sampled_keys(items, n)) return false;
    const size_t whole = n & -size_t{counter_->lanes};
    // Short chunks come first, because that is where the keys that the sample missed turn up.
    for (size_t done = 0, chunk = kFirstChunk; done < whole;
         chunk = std::min(kChunkGrowth * chunk, kChunkBytes / sizeof(Rec))) {
      chunk = std::min(chunk, whole - done);
      if (!count(items + done, chunk)) return false;
      done += chunk;
    }
    for (size_t i = whole; i < n; ++i) {
      const size_t index = index_of(items[i]);
      if (index == kMostKeys) return false;
      ++counts_[index];
    }
    write_out(items);
    return true;
  }

 private:
  static constexpr size_t kSamples = 32;
  static constexpr size_t kMostKeys = 12;  // as much work as the partitions that it saves
  static constexpr size_t kFirstChunk = 64;
  static constexpr size_t kChunkGrowth = 4;
  static constexpr size_t kChunkBytes = 16384;  // stays in the first-level cache between passes
  static constexpr size_t kMostSeenOnce = 2;
  static constexpr size_t kMostSearches = 32;

  bool list_sampled_keys(const Rec* items, size_t n) {
    for (size_t i = 0; i < kSamples; ++i) keys_[i] = items[i * (n / kSamples) + i % 5];
    sorter_.sort(keys_.data(), kSamples);
    // The share of keys seen once estimates the share of the array that the sample has missed.
    size_t seen_once = 0;
    bool is_new = true;
    for (size_t i = 1; i < kSamples; ++i) {
      const bool differs = keys_[i].key != keys_[size_ - 1].key;
      seen_once += is_new && differs ? 1 : 0;
      keys_[size_] = keys_[i];
      size_ += differs ? 1 : 0;
      is_new = differs;
    }
    return seen_once <= kMostSeenOnce && size_ < kMostKeys;
  }

  // Lists the key if it is new. kMostKeys if there is no room for it.
  size_t index_of(Rec item) {
    size_t index = size_;
    for (size_t i = 0; i < size_; ++i) index = keys_[i].key == item.key ? i : index;
    if (index == size_ && size_ < kMostKeys) keys_[size_++] = item;
    return index;
  }

  bool count(Rec* items, size_t n) {
    size_t counted = 0;
    for (size_t first = 0, next_item = 0; counted < n;) {
      // The search is scalar, so it gives up before it costs what counting saves.
      for (; first == size_; ++next_item) {
        if (searches_left_-- == 0 || index_of(items[next_item]) == kMostKeys) return false;
      }
      const size_t keys = std::min(kCensusKeys, size_ - first);
      CensusJob job{};
      for (size_t i = 0; i < keys; ++i) job.keys[i] = keys_[first + i].key;
      counter_.run(items, n >> std::countr_zero(counter_->lanes), &job);
      for (size_t i = 0; i < keys; ++i) {
        const size_t copies = static_cast<typename S::Key>(job.counts[i]);
        counts_[first + i] += copies;
        counted += copies;
      }
      first += keys;
    }
    return true;
  }

  void write_out(Rec* items) const {
    for (size_t i = 0; i < size_; ++i) {
      size_t start = 0;
      for (size_t j = 0; j < size_; ++j) start += counts_[j] & -size_t{shape_(keys_[j], keys_[i])};
      std::fill_n(&items[start].key, counts_[i], keys_[i].key);
    }
  }

  KernelOf<Census> counter_;
  const Kernel& sorter_;
  S shape_;
  std::array<Rec, kSamples> keys_;
  std::array<size_t, kMostKeys> counts_{};
  size_t size_ = 1;
  size_t searches_left_ = kMostSearches;
};

}  // namespace jitsort
