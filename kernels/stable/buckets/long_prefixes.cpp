#include "kernels/stable/buckets/long_prefixes.hpp"

#include <new>

#include "kernels/sort/shortcuts/scatter.hpp"
#include "kernels/stable/buckets/splitters.hpp"
#include "kernels/stable/word_blocks.hpp"

namespace jitsort {
namespace {

template <class Word>
struct PrefixTables {
  std::array<Word, kLongSamples> sample;
  std::array<SpreadCell, 1 << kMostSpreadingBits> cells;
  std::array<uint16_t, kLongBuckets> samples_in;
  Splitters<Word> splitters;
};

template <class Word>
class PrefixFinder {
 public:
  PrefixFinder(const Orderer& orderer, const std::byte* keys, size_t n, uint32_t* prefixes)
      : orderer_(orderer),
        keys_(keys),
        n_(n),
        prefixes_(prefixes),
        tables_(*new (orderer.scratch) PrefixTables<Word>) {}

  template <class Reader>
  void take_sample(Reader word_at) const {
    for (size_t i = 0; i < kLongSamples; ++i)
      tables_.sample[i] = word_at(sample_position(i, n_ / kLongSamples));
  }

  [[nodiscard, gnu::noinline]] BucketTraits run() const {
    if constexpr (kHasKernels) {
      const auto sample_at = [&](size_t i) { return tables_.sample[i]; };
      const auto [first, last] = first_and_last_of(kLongSamples, sample_at);
      const auto range = WordRange<Word>::between(first, last);
      // Larger buckets cost more to sort than spreading does.
      constexpr size_t kLargestShareUnspread = 256;
      if (largest_share_is_at_most(kLargestShareUnspread, range)) {
        for_each_block_within(first, last, [&](const auto& passes, size_t size, uint32_t* to) {
          passes.write_prefixes(size, range, to);
        });
        return traits_within(range.bits, range.prefix_of(first), range.prefix_of(last));
      }
      const Spreader<Word> spreader(range, kLongSamples, sample_at, kMostSpreadingBits,
                                    tables_.cells.data());
      if (largest_share_is_at_most(2 * kLargestLongBucketShare, spreader)) {
        for_each_block_within(first, last, [&](const auto& passes, size_t size, uint32_t* to) {
          spreader.write_prefixes(passes.words(), size, to);
        });
        return traits_within(range.bits + kBitsLostBySpreading, spreader.prefix_of(first),
                             spreader.prefix_of(last));
      }
    }
    return split();
  }

 private:
  static constexpr bool kHasKernels = sizeof(Word) <= sizeof(uint64_t);

  template <class Map>
  [[nodiscard]] bool largest_share_is_at_most(size_t one_in, const Map& map) const {
    tables_.samples_in.fill(0);
    for (const Word word : tables_.sample)
      ++tables_.samples_in[map.prefix_of(word) >> kBitsBelowLongBucket];
    return std::ranges::max(tables_.samples_in) <= kLongSamples / one_in;
  }

  // Keys beyond the sample's range get the prefixes of its ends.
  static BucketTraits traits_within(int range_bits, uint32_t first_prefix, uint32_t last_prefix) {
    BucketTraits traits;
    if (range_bits <= 32) traits.is_exact.set();
    traits.is_exact.reset(first_prefix >> kBitsBelowLongBucket);
    traits.is_exact.reset(last_prefix >> kBitsBelowLongBucket);
    return traits;
  }

  // Calls write(passes, size, prefixes) with the words of each block.
  template <class Write>
  void for_each_block(Write write) const {
    for_each_word_block<Word>(orderer_, keys_, 0, n_, [&](auto& passes, size_t first, size_t size) {
      write(passes, size, prefixes_ + first);
      return true;
    });
  }

  template <class Write>
  void for_each_block_within(Word first, Word last, Write write) const {
    for_each_block([&](const WordPasses<Word>& passes, size_t size, uint32_t* to) {
      if (passes.first() < first || passes.last() > last) {
        for (Word& word : std::span(passes.words(), size))
          word = std::min(std::max(word, first), last);
      }
      write(passes, size, to);
    });
  }

  BucketTraits split() const {
    if constexpr (kHasKernels) {
      sort_natively(tables_.sample.data(), kLongSamples,
                    KeyLayout::of_words(sizeof(Word)).source(orderer_.source.finder));
    } else {
      std::ranges::sort(tables_.sample);
    }
    Splitters<Word>& splitters = tables_.splitters;
    splitters.choose(tables_.sample);
    for_each_block([&](const WordPasses<Word>& passes, size_t size, uint32_t* to) {
      splitters.classify(passes.words(), size, to);
#pragma GCC unroll 4
      for (size_t i = 0; i < size; ++i) {
        to[i] = to[i] << kBitsBelowLongBucket |
                splitters.range_of(to[i]).prefix_of(passes.words()[i]) >> kLongBucketBits;
      }
    });
    BucketTraits traits;
    for (size_t bucket = 0; bucket < splitters.buckets(); ++bucket) {
      traits.has_one_key[bucket] = Splitters<Word>::has_one_key(bucket);
      traits.is_exact[bucket] = splitters.range_of(bucket).bits <= kBitsBelowLongBucket;
    }
    return traits;
  }

  const Orderer& orderer_;
  const std::byte* keys_;
  size_t n_;
  uint32_t* prefixes_;
  PrefixTables<Word>& tables_;
};

}  // namespace

size_t bytes_to_find_long_prefixes() { return padded_bytes(sizeof(PrefixTables<WideWord>), 1); }

BucketTraits find_long_prefixes(const Orderer& orderer, const std::byte* keys, size_t n,
                                uint32_t* prefixes) {
  static_assert(Splitters<WideWord>::kMostBuckets <= kLongBuckets);
  return orderer.layout.read_words(keys, [&]<class Reader>(Reader word_at) {
    const PrefixFinder<typename Reader::Word> finder(orderer, keys, n, prefixes);
    finder.take_sample(word_at);
    return finder.run();
  });
}

}  // namespace jitsort
