#include "kernels/stable/buckets/long_argsort.hpp"

#include "kernels/sort/simple_sorts.hpp"
#include "kernels/stable/buckets/dealer.hpp"
#include "kernels/stable/buckets/long_prefixes.hpp"
#include "kernels/stable/index_writing.hpp"

namespace jitsort {
namespace {

// No machine has the memory for more indices.
constexpr TagFormat<uint64_t> kLongTags{64 - kBitsBelowLongBucket};

size_t largest_bucket(size_t n) {
  return std::min<size_t>(n / kLargestLongBucketShare, UINT32_MAX);
}

// Where each region of the scratch memory starts. First come the tables that find the prefixes, and
// in their place then the work on one bucket, which starts with the words that it is ordered by.
struct LongRegions {
  size_t bucket_order;
  size_t sorted_tags;
  size_t tied_positions;
  size_t inner_scratch;
  size_t counters;
  size_t items;  // the prefixes or the tags: whichever the order array does not hold

  LongRegions(size_t n, size_t word_bytes) {
    const size_t most = largest_bucket(n);
    bucket_order = padded_bytes(most, word_bytes);
    sorted_tags = bucket_order + padded_bytes(most, 4);
    tied_positions = sorted_tags + padded_bytes(most, 8);
    inner_scratch = tied_positions + padded_bytes(most, 4);
    const size_t inner_bytes = Orderer::bytes_to_argsort(KeyLayout::of_words(word_bytes), most);
    counters = std::max(bytes_to_find_long_prefixes(), inner_scratch + inner_bytes);
    items = counters + Dealer::bytes_for(n, kLongBuckets);
  }
};

template <class Word>
struct ByWordThenTag {
  ErasedReader<Word> word_at;

  bool operator()(uint64_t a, uint64_t b) const {
    return std::pair(word_at(kLongTags.index_of(a)), a) <
           std::pair(word_at(kLongTags.index_of(b)), b);
  }
};

class BucketSorter {
 public:
  BucketSorter(const Orderer& orderer, const std::byte* keys, const LongRegions& regions)
      : orderer_(orderer), keys_(keys), regions_(regions) {}

  // Returns the tags in order. `tags` may be overwritten.
  const uint64_t* sort(uint64_t* tags, size_t n, bool is_exact) const {
    auto* const prefixes = region<uint32_t>(0);
    for (size_t i = 0; i < n; ++i)
      prefixes[i] = static_cast<uint32_t>(tags[i] >> kLongTags.index_bits);
    const uint32_t* const order = argsort_words(sizeof *prefixes, n);
    auto* const sorted = region<uint64_t>(regions_.sorted_tags);
#pragma GCC unroll 8
    for (size_t i = 0; i < n; ++i) sorted[i] = tags[order[i]];
    if (!is_exact) break_ties(sorted, n, tags);
    return sorted;
  }

  // In place, for a bucket that is too large for the regions.
  [[gnu::cold]] const uint64_t* sort_by_comparing(uint64_t* tags, size_t n) const {
    orderer_.layout.read_words(keys_, [&]<class Reader>(const Reader& reader) {
      heap_sort(tags, n,
                ByWordThenTag<typename Reader::Word>{ErasedReader<typename Reader::Word>(reader)});
    });
    return tags;
  }

 private:
  template <class T>
  [[nodiscard]] T* region(size_t offset) const {
    return reinterpret_cast<T*>(orderer_.scratch + offset);
  }

  // Those at the start of the scratch memory.
  [[nodiscard]] const uint32_t* argsort_words(size_t word_bytes, size_t n) const {
    auto* const order = region<uint32_t>(regions_.bucket_order);
    const KeyLayout layout = KeyLayout::of_words(word_bytes);
    Orderer(layout, orderer_.source.finder, region<std::byte>(regions_.inner_scratch))
        .argsort(orderer_.scratch, n, {order, false});
    return order;
  }

  // All ties of a bucket at once, so that the reads of their keys overlap.
  void break_ties(uint64_t* tags, size_t n, uint64_t* spare) const {
    constexpr size_t kPairsPerBlock = 16;
    // Where most tags tie, they are likely to be copies of a few keys, and in order.
    constexpr size_t kShareOfFirstRun = 64;
    const bool starts_with_long_run =
        n > 1 &&
        kLongTags.prefix_of(tags[0] ^ tags[std::max<size_t>(n / kShareOfFirstRun, 1)]) == 0;
    if (starts_with_long_run && gather_words_and_check_order(tags, n)) return;
    auto* const positions = region<uint32_t>(regions_.tied_positions);
    size_t count = 0;
    for (size_t first = 0; first + 1 < n; first += kPairsPerBlock) {
      const size_t pairs = std::min(kPairsPerBlock, n - 1 - first);
      if (pairs == kPairsPerBlock && !kLongTags.any_tie(tags + first, kPairsPerBlock)) continue;
      // 1 if the tag is listed already.
      size_t is_listed = count != 0 && positions[count - 1] == first ? 1 : 0;
      for (size_t i = first; i < first + pairs; ++i) {
        const size_t ties = kLongTags.prefix_of(tags[i] ^ tags[i + 1]) == 0 ? 1 : 0;
        positions[count - is_listed] = static_cast<uint32_t>(i);
        positions[count - is_listed + 1] = static_cast<uint32_t>(i + 1);
        count += (2 - is_listed) & -ties;
        is_listed = ties;
      }
    }
    for (size_t i = 0; i < count; ++i) spare[i] = tags[positions[i]];
    if (gather_words_and_check_order(spare, count)) return;
    const uint32_t* const order = argsort_words(orderer_.layout.type.key_bytes, count);
    for (size_t i = 0; i < count; ++i) tags[positions[i]] = spare[order[i]];
  }

  bool gather_words_and_check_order(const uint64_t* tags, size_t n) const {
    return orderer_.layout.read_words(keys_, [&]<class Reader>(Reader word_at) {
      constexpr size_t kLead = 32;  // of the prefetches
      const size_t stride = orderer_.layout.stride;
      auto* const words = region<typename Reader::Word>(0);
      for (size_t i = 0; i < n; ++i) {
        if (i + kLead < n) __builtin_prefetch(keys_ + kLongTags.index_of(tags[i + kLead]) * stride);
        words[i] = word_at(kLongTags.index_of(tags[i]));
      }
      return std::is_sorted(words, words + n);
    });
  }

  const Orderer& orderer_;
  const std::byte* keys_;
  const LongRegions& regions_;
};

}  // namespace

size_t bytes_to_argsort_long_array(const ItemLayout& type, size_t n, bool is_wide) {
  return LongRegions(n, type.key_bytes).items + padded_bytes(n, is_wide ? 4 : 8);
}

void argsort_long_array(const Orderer& orderer, const std::byte* keys, size_t n, Indices order) {
  const LongRegions regions(n, orderer.layout.type.key_bytes);
  void* const items = orderer.scratch + regions.items;
  auto* const prefixes = static_cast<uint32_t*>(order.is_wide ? items : order.data);
  auto* const tags = static_cast<uint64_t*>(order.is_wide ? order.data : items);
  const BucketTraits traits = find_long_prefixes(orderer, keys, n, prefixes);

  const auto bucket_of = [=](size_t i) { return prefixes[i] >> kBitsBelowLongBucket; };
  Dealer dealer(n, kLongBuckets, orderer.scratch + regions.counters, bucket_of);
  dealer.deal(bucket_of, [=](size_t position, size_t i) {
    constexpr size_t kTagsPerLine = 8;
    __builtin_prefetch(tags + std::min(position + kTagsPerLine, n), 1);
    tags[position] = uint64_t{prefixes[i]} << kLongTags.index_bits | i;
  });

  const BucketSorter sorter(orderer, keys, regions);
  dealer.for_each_bucket([&](size_t bucket, size_t first, size_t size) {
    const uint64_t* const sorted = traits.has_one_key[bucket] ? tags + first
                                   : size > largest_bucket(n)
                                       ? sorter.sort_by_comparing(tags + first, size)
                                       : sorter.sort(tags + first, size, traits.is_exact[bucket]);
    write_indices_of(sorted, size, kLongTags, order + first);
  });
}

}  // namespace jitsort
