#include <bit>

#include "kernels/model/operation.hpp"
#include "kernels/sort/merge/scalar_merges.hpp"
#include "kernels/sort/shortcuts/scatter.hpp"
#include "kernels/stable/argsort_by_tags/tag_orderer.hpp"
#include "kernels/stable/argsort_by_tags/word_passes.hpp"
#include "kernels/stable/buckets/dealer.hpp"
#include "kernels/stable/buckets/spreader.hpp"
#include "kernels/stable/index_writing.hpp"

namespace jitsort {
namespace {

// A bucket gets up to about 2^7 tags, which one network sorts.
constexpr int kBitsWithinBucket = 7;
constexpr int kMostBucketBits = 11;

constexpr int bucket_bits_for(TagFormat<uint32_t> format) {
  return std::min(format.index_bits - kBitsWithinBucket, kMostBucketBits);
}

// The Spreader has a cell for every 2^3 tags, and a sample for every two cells.
constexpr int cell_bits_for(TagFormat<uint32_t> format) {
  constexpr int kBitsWithinCell = 3;
  return std::min(format.index_bits - kBitsWithinCell, kMostSpreadingBits);
}

// So few keys after a sorted run are inserted into it.
constexpr size_t kMostAppended = 4;

// Estimates how many top bits of the prefixes fail to tell the words apart, from how many pairs of
// a sample share them. Uniform keys give 0; floats, which crowd into a few exponents, 6 or more.
template <class Word>
int crowded_bits(const Word* words, size_t n, WordRange<Word> range) {
  constexpr int kCellBits = 10;
  constexpr size_t kSamples = 32;  // about half a pair then shares a cell by chance
  constexpr unsigned kMostByChance = 3;
  std::array<uint8_t, 1 << kCellBits> counts{};
  unsigned pairs = 0;
#pragma GCC unroll 32
  for (size_t i = 0; i < kSamples; ++i)
    pairs += counts[range.prefix_of(words[sample_position(i, n / kSamples)]) >> (32 - kCellBits)]++;
  return pairs <= kMostByChance ? 0 : static_cast<int>(std::bit_width(pairs));
}

template <class Word>
class TagArgsorter {
 public:
  using Bits = BitsOf<Word>;

  TagArgsorter(const ArgsortJob& job, size_t n)
      : job_(job),
        n_(n),
        words_(reinterpret_cast<Word*>(job.scratch)),
        tags_(reinterpret_cast<uint32_t*>(job.scratch + padded_bytes(n, sizeof(Word)))),
        format_(TagFormat<uint32_t>::for_items(n)),
        passes_(*job.self, words_) {}

  template <class S>
  void encode(void* keys) {
    if (passes_.try_to_encode(keys, n_)) return;
    WordReaderOf<S>(static_cast<std::byte*>(keys), sizeof(Word), job_.self->ordinals)
        .encode(n_, words_);
    passes_.find_range(n_);
  }

  [[gnu::noinline]] void run() {
    using S = Shape<Bits, sizeof(Word), false>;
    const S order(OrdinalMap(sizeof(Word) == 4 ? Item::i32 : Item::i64, Direction::ascending));
    auto* const records = reinterpret_cast<typename S::Rec*>(words_);
    const size_t descent =
        find_descent(records, 0, n_, order, job_.self->part_if_any(argsort_part::kScanWords));
    if (descent == n_) return indices().visit([&](auto* first) { count_up(first, 0, n_); });
    if (n_ - descent <= kMostAppended + 1) return insert_appended(descent + 1);
    if (is_strictly_reversed()) return indices().visit([&](auto* first) { count_down(first, n_); });
    n_ <= kMostUndealtTags ? sort_undealt() : sort_or_deal();
    write_indices_of(tags_, n_, format_, indices());
  }

 private:
  [[nodiscard]] WordRange<Word> range() const {
    return WordRange<Word>::between(passes_.first(), passes_.last());
  }
  [[nodiscard]] Indices indices() const { return {job_.order, job_.is_wide != 0}; }
  [[nodiscard]] TagOrderer<Word> orderer() const { return {*job_.self, words_, format_}; }
  [[nodiscard]] std::byte* tables() const {
    return reinterpret_cast<std::byte*>(tags_) + padded_bytes(n_, 4);
  }

  // For arrays that are too short for the shortcuts. Only its ends are compared in most.
  [[nodiscard]] bool is_strictly_reversed() const {
    const bool has_extremes_at_ends =
        ((words_[0] ^ passes_.last()) | (words_[n_ - 1] ^ passes_.first())) == 0;
    return has_extremes_at_ends &&
           std::adjacent_find(words_, words_ + n_, std::less_equal{}) == words_ + n_;
  }

  [[gnu::noinline]] void insert_appended(size_t sorted) const {
    const Word* const words = words_;
    indices().visit([&]<class Index>(Index* order) {
      count_up(order + sorted, 0, n_ - sorted);
      insertion_sort(order + sorted, n_ - sorted,
                     [=](Index a, Index b) { return words[sorted + a] < words[sorted + b]; });
      Index* out = order;
      size_t next = 0;
      for (size_t i = sorted; i < n_; ++i) {
        const size_t index = sorted + order[i];
        const size_t place =
            first_to_fail(0, sorted, [=](size_t at) { return words[at] <= words[index]; });
        out = count_up(out, std::exchange(next, place), place);
        *out++ = static_cast<Index>(index);
      }
      count_up(out, next, sorted);
    });
  }

  void sort_undealt() {
    passes_.make_tags(n_, range(), format_.index_mask(), tags_);
    orderer().sort_by(argsort_part::kSortAllTags, tags_, n_);
    if (range().bits > format_.prefix_bits()) orderer().repair_all(tags_, n_, range());
  }

  [[gnu::noinline]] void sort_or_deal() {
    // So that at most one key in eight ties.
    constexpr int kSpareBits = 3;
    const int crowded = crowded_bits(words_, n_, range());
    const int needed_bits = std::min(range().bits, format_.index_bits + kSpareBits + crowded);
    if (n_ <= kMostTagsSortedWhole && needed_bits <= format_.prefix_bits()) return sort_undealt();
    deal(crowded != 0);
  }

  void deal(bool is_crowded) {
    // The order array is free until the end.
    auto* const prefixes = static_cast<uint32_t*>(job_.order);
    is_crowded ? spreader().write_prefixes(words_, n_, prefixes)
               : passes_.write_prefixes(n_, range(), prefixes);

    const int bucket_bits = bucket_bits_for(format_);
    const auto bucket_of = [=](size_t i) { return prefixes[i] >> (32 - bucket_bits); };
    Dealer dealer(n_, size_t{1} << bucket_bits, tables(), bucket_of);
    dealer.deal(bucket_of, [=, tags = tags_, format = format_](size_t position, size_t i) {
      tags[position] = format.make(prefixes[i] << bucket_bits, i);
    });
    const bool may_tie = range().bits + (is_crowded ? kBitsLostBySpreading : 0) >
                         bucket_bits + format_.prefix_bits();
    dealer.for_each_bucket([&](size_t, size_t first, size_t size) {
      orderer().sort(tags_ + first, size);
      if (may_tie) orderer().repair(tags_ + first, size);
    });
  }

  [[nodiscard]] Spreader<Word> spreader() const {
    const int cell_bits = cell_bits_for(format_);
    const size_t stretch = n_ >> (cell_bits - 1);
    return {range(), size_t{1} << (cell_bits - 1),
            [&](size_t i) { return words_[sample_position(i, stretch)]; }, cell_bits,
            reinterpret_cast<SpreadCell*>(tables())};
  }

  const ArgsortJob& job_;
  size_t n_;
  Word* words_;
  uint32_t* tags_;
  TagFormat<uint32_t> format_;
  WordPasses<Word> passes_;
};

template <class S>
void argsort_by_tags(void* keys, size_t n, const ArgsortJob& job) {
  TagArgsorter<std::make_signed_t<typename S::Key>> sorter(job, n);
  sorter.template encode<S>(keys);
  sorter.run();
}

constexpr Entry argsort_entry_for(Item item) {
  return visit_shape(item, []<class S>() -> Entry {
    if constexpr (sizeof(typename S::Rec) == sizeof(typename S::Key) &&
                  sizeof(typename S::Key) >= 4)
      return entry_for<argsort_by_tags<S>>;
    return nullptr;
  });
}

}  // namespace

size_t bytes_to_deal_tags(size_t n) {
  const auto format = TagFormat<uint32_t>::for_items(n);
  return std::max(sizeof(SpreadCell) << cell_bits_for(format),
                  Dealer::bytes_for(n, size_t{1} << bucket_bits_for(format)));
}

Entry argsort_entry(Item item) { return argsort_entry_for(item); }

const Kernel& argsort_stand_in(Item item, Direction direction) {
  return stand_in_by_item<argsort_entry_for>(item, direction);
}

}  // namespace jitsort
