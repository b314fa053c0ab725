#include <bit>
#include <numeric>

#include "kernels/model/operation.hpp"
#include "kernels/model/shape.hpp"
#include "kernels/sort/quicksort/quicksort.hpp"
#include "kernels/sort/shortcuts/samples.hpp"
#include "kernels/sort/simple_sorts.hpp"
#include "kernels/sort/tagged/tags.hpp"
#include "kernels/stable/argsort_by_tags/argsort_by_counting.hpp"
#include "kernels/stable/argsort_by_tags/argsort_by_tags.hpp"
#include "kernels/stable/stable_words.hpp"

namespace jitsort {
namespace {

// Pairs of neighbouring tags that are looked at together.
constexpr size_t kTieBlock = 16;

// Below this, tags sort keys with few values as soon as counting does.
constexpr size_t kFewestToCountWords = 4 * kMostUndealtTags + 1;

// A bucket gets about 2^7 tags, which one network sorts.
constexpr int kBitsWithinBucket = 7;

// With more, a 32-bit tag has too little room for its key.
constexpr int kMostNarrowIndexBits = 23;

template <class Word>
class TagArgsorter {
 public:
  using Bits = std::make_unsigned_t<Word>;

  TagArgsorter(const ArgsortJob& job, size_t n)
      : job_(job),
        n_(n),
        words_(reinterpret_cast<Word*>(job.scratch)),
        tags_(reinterpret_cast<uint32_t*>(job.scratch + padded_bytes(n, sizeof(Word)))),
        index_bits_(TagFormat<uint32_t>::for_items(n).index_bits),
        tagging_{words_, tags_} {}

  template <class S>
  void encode(void* keys) {
    if (const KernelOf<StableKeys> encoder = part(argsort_part::kEncodeKeys);
        encoder && n_ >= encoder->lanes) {
      encoder.run(keys, n_, &tagging_);
      return;
    }
    encode_stable_words<S>(static_cast<std::byte*>(keys), sizeof(Word), n_, job_.self->ordinals,
                           words_);
    const auto [first, last] = extremes(n_, [&](size_t i) { return words_[i]; });
    tagging_.first_word = first;
    tagging_.last_word = last;
  }

  [[gnu::noinline]] void run() {
    using S = Shape<Bits, sizeof(Word), false>;
    const S order(OrdinalMap(sizeof(Word) == 4 ? Item::i32 : Item::i64, Direction::ascending));
    auto* const records = reinterpret_cast<typename S::Rec*>(words_);
    if (find_descent(records, 0, n_, order, part(argsort_part::kScanWords)) == n_) {
      return write_order(0, n_, [](size_t i) { return i; });
    }
    if (n_ >= kFewestToCountWords && sample_repeats(records, n_).suggest_few_keys() &&
        argsort_by_counting(words_, n_, tags_, {job_.order, job_.is_wide != 0}))
      return;
    range_bits_ = static_cast<int>(
        std::bit_width(static_cast<Bits>(Bits(tagging_.last_word) - Bits(tagging_.first_word))));
    const int bucket_bits = std::min<int>(index_bits_ - kBitsWithinBucket, kMostBucketBits);
    if (n_ <= kMostUndealtTags || is_enough(32 - index_bits_)) {
      make_tags(format<uint32_t>().index_mask());
      finish(tags_, 0, n_, 32 - index_bits_, argsort_part::kSortAllTags);
    } else if (index_bits_ <= kMostNarrowIndexBits && is_enough(bucket_bits + 32 - index_bits_)) {
      deal<uint32_t>(bucket_bits);
    } else {
      deal<uint64_t>(bucket_bits);
    }
  }

 private:
  template <class Kind>
  [[nodiscard]] KernelOf<Kind> part(Part<Kind> which) const {
    return job_.self->part_if_any(which);
  }

  template <class Tag>
  [[nodiscard]] TagFormat<Tag> format() const {
    return {index_bits_};
  }

  // Whether this much of each key would leave at most one random key in eight tied.
  [[nodiscard]] bool is_enough(int prefix_bits) const {
    constexpr int kSpareBits = 3;
    return prefix_bits >= std::min<int>(range_bits_, index_bits_ + kSpareBits + job_.crowded_bits);
  }

  template <class WordAt>
  static std::pair<Word, Word> extremes(size_t n, WordAt word_at) {
    Word first = word_at(0);
    Word last = first;
    for (size_t i = 1; i < n; ++i) {
      first = std::min(first, word_at(i));
      last = std::max(last, word_at(i));
    }
    return {first, last};
  }

  template <class Tag>
  static Tag top_bits(Word word, Word first, int range_bits) {
    const uint64_t distance = static_cast<Bits>(Bits(word) - Bits(first));
    return static_cast<Tag>(distance << (64 - range_bits) >> (64 - 8 * sizeof(Tag)));
  }

  void make_tags(uint32_t mask) {
    const auto first = static_cast<Word>(tagging_.first_word);
    if (const KernelOf<MakeTags> tagger = part(argsort_part::kTagWords))
      return write_tags(tagger, words_, n_, sizeof(Word), range_bits_, mask, tagging_);
    for (size_t i = 0; i < n_; ++i)
      tags_[i] = (top_bits<uint32_t>(words_[i], first, range_bits_) & ~mask) | (i & mask);
  }

  template <class Tag>
  void deal(int bucket_bits) {
    make_tags(0);
    const size_t n = n_;
    const uint32_t* const prefixes = tags_;
    const size_t buckets = size_t{1} << bucket_bits;
    auto* const ends =
        reinterpret_cast<size_t*>(reinterpret_cast<std::byte*>(tags_) + padded_bytes(n, 4));
    auto* const dealt = reinterpret_cast<Tag*>(ends + (1 << kMostBucketBits));
    const int shift = 32 - bucket_bits;
    std::fill_n(ends, buckets, 0);
#pragma GCC unroll 4
    for (size_t i = 0; i < n; ++i) ++ends[prefixes[i] >> shift];
    std::exclusive_scan(ends, ends + buckets, ends, size_t{0});

    constexpr int kTagBits = 8 * sizeof(Tag);
    const Tag prefix_mask = ~format<Tag>().index_mask();
#pragma GCC unroll 4
    for (size_t i = 0; i < n; ++i) {
      const Tag prefix = Tag{prefixes[i]} << (kTagBits - shift);
      dealt[ends[prefixes[i] >> shift]++] = (prefix & prefix_mask) | static_cast<Tag>(i);
    }
    for (size_t bucket = 0, first = 0; bucket < buckets; first = ends[bucket++]) {
      finish(dealt + first, first, ends[bucket] - first,
             std::min(32, bucket_bits + kTagBits - index_bits_), kAnySize<Tag>);
    }
  }

  template <class Tag>
  static constexpr Part<Sort> kAnySize = sizeof(Tag) == 4 ? argsort_part::kSortNarrowTags
                                                          : argsort_part::kSortWideTags;

  template <class Tag>
  void sort(Tag* tags, size_t n, Part<Sort> sorter) const {
    if (n < 2) return;
    if (const KernelOf<Sort> kernel = part(sorter)) {
      kernel->sort(tags, n);
    } else {
      last_resort_kernel(sizeof(Tag) == 4 ? Item::u32 : Item::u64, Direction::ascending)
          .sort(tags, n);
    }
  }

  template <class Tag>
  void finish(Tag* tags, size_t position, size_t n, int prefix_bits, Part<Sort> sorter) {
    sort(tags, n, sorter);
    if (prefix_bits < range_bits_) repair(tags, n);
    write_order(position, n,
                [tags, mask = format<Tag>().index_mask()](size_t i) { return tags[i] & mask; });
  }

  template <class IndexAt>
  void write_order(size_t position, size_t n, IndexAt index_at) const {
    const auto write = [&]<class Index>(Index* order) {
      for (size_t i = 0; i < n; ++i) order[i] = static_cast<Index>(index_at(i));
    };
    (Indices{job_.order, job_.is_wide != 0} + position).visit(write);
  }

  // The first tag from `first` on whose key sorts after the next one's, or n. Equal keys tie too,
  // so only the keys themselves can tell.
  template <class Tag>
  size_t find_disorder(const Tag* tags, size_t first, size_t n) const {
    const Tag mask = format<Tag>().index_mask();
    const Word* const words = words_;
    const auto descents = [&](size_t start, size_t pairs) {
      unsigned bits = 0;
      Word later = words[tags[start + pairs] & mask];
      for (size_t i = pairs; i-- > 0;) {
        const Word earlier = words[tags[start + i] & mask];
        bits = 2 * bits + (later < earlier ? 1 : 0);
        later = earlier;
      }
      return bits;
    };
    for (; first + 1 < n; first += kTieBlock) {
      // The last block overlaps the one before, which is in order by now.
      first = n > kTieBlock ? std::min(first, n - 1 - kTieBlock) : 0;
      const unsigned bits = n <= kTieBlock ? descents(0, n - 1)
                            : format<Tag>().any_tie(tags + first, kTieBlock)
                                ? descents(first, kTieBlock)
                                : 0;
      if (bits != 0) return first + std::countr_zero(bits);
    }
    return n;
  }

  template <class Tag>
  void repair(Tag* tags, size_t n) {
    const Tag mask = format<Tag>().index_mask();
    const auto next_descent = [&](size_t first) { return find_disorder(tags, first, n); };
    format<Tag>().repair(tags, n, next_descent, [&](TagRun run) {
      if (run.size() <= kLongestInsertion) {
        return insertion_sort(tags + run.first, run.size(),
                              [&](Tag a, Tag b) { return words_[a & mask] < words_[b & mask]; });
      }
      const Tag prefix = tags[run.first] & ~mask;
      retag(tags + run.first, run.size());
      // Later runs must not take the new prefixes for their own.
      for (size_t i = run.first; i < run.end; ++i) tags[i] = prefix | (tags[i] & mask);
    });
  }

  // Each round settles a prefix's worth of bits, so there are only a few.
  template <class Tag>
  void retag(Tag* tags, size_t n) {
    const Tag mask = format<Tag>().index_mask();
    const Word* const words = words_;
    const auto word_at = [=](size_t i) { return words[tags[i] & mask]; };
    const auto [first, last] = extremes(n, word_at);
    const int range_bits =
        static_cast<int>(std::bit_width(static_cast<Bits>(Bits(last) - Bits(first))));
    for (size_t i = 0; i < n; ++i)
      tags[i] = (top_bits<Tag>(word_at(i), first, range_bits) & ~mask) | (tags[i] & mask);
    sort(tags, n, kAnySize<Tag>);
    if (range_bits + index_bits_ > int{8 * sizeof(Tag)}) repair(tags, n);
  }

  static constexpr size_t kLongestInsertion = 8;

  const ArgsortJob& job_;
  size_t n_;
  Word* words_;
  uint32_t* tags_;
  int index_bits_;
  int range_bits_ = 0;
  TagJob tagging_;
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

Entry argsort_entry(Item item) { return argsort_entry_for(item); }

const Kernel& argsort_stand_in(Item item, Direction direction) {
  return stand_in_by_item<argsort_entry_for>(item, direction);
}

}  // namespace jitsort
