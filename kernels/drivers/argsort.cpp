#include "kernels/drivers/argsort.hpp"

#include <bit>
#include <numeric>

#include "kernels/drivers/few_keys.hpp"
#include "kernels/drivers/few_words.hpp"
#include "kernels/drivers/introsort.hpp"
#include "kernels/drivers/screen.hpp"
#include "kernels/drivers/simple_sorts.hpp"
#include "kernels/drivers/stable_words.hpp"
#include "kernels/schedule/tags.hpp"
#include "kernels/shape.hpp"

namespace jitsort {
namespace {

// Pairs of neighbouring tags that are looked at together.
constexpr size_t kTieBlock = 16;

template <class Tag>
bool block_has_tie(const Tag* tags, int index_bits) {
  // Arithmetic that the baseline vector instructions have: the top bit is set for a tie.
  Tag any = 0;
#pragma GCC unroll 1
  for (size_t i = 0; i < kTieBlock; ++i) any |= Tag((tags[i] ^ tags[i + 1]) >> index_bits) - 1;
  return any >> (8 * sizeof(Tag) - 1) != 0;
}

template <class Word>
class TagSorter {
 public:
  using Bits = std::make_unsigned_t<Word>;

  TagSorter(const ArgsortJob& job, size_t n)
      : job_(job),
        n_(n),
        words_(reinterpret_cast<Word*>(job.scratch)),
        tags_(reinterpret_cast<uint32_t*>(job.scratch + padded_bytes(n, sizeof(Word)))),
        index_bits_(static_cast<int>(std::bit_width(n - 1))),
        tagging_{words_, tags_, 0, 0, 0, 0, 0, 0} {}

  template <class S>
  void encode(void* keys) {
    if (const Kernel* const encoder = part(kEncodeKeys);
        encoder != nullptr && n_ >= encoder->lanes) {
      encoder->entry(keys, n_, &tagging_);
      return;
    }
    encode_stable_words<S>(static_cast<std::byte*>(keys), sizeof(Word), n_, job_.self->rank,
                           words_);
    const auto [first, last] = extremes(n_, [&](size_t i) { return words_[i]; });
    tagging_.first_word = first;
    tagging_.last_word = last;
  }

  [[gnu::noinline]] void run() {
    using S = Shape<Bits, sizeof(Word), false>;
    const S order(KeyRank(sizeof(Word) == 4 ? Item::i32 : Item::i64, Direction::ascending));
    auto* const records = reinterpret_cast<typename S::Rec*>(words_);
    if (find_descent(records, 0, n_, order, part(kScanWords)) == n_) {
      return write_order(0, n_, [](size_t i) { return i; });
    }
    if (n_ > 4 * kMostUndealtTags && sample_repeats(records, n_).equal_pairs != 0 &&
        argsort_few_words(words_, n_, tags_, {job_.order, job_.is_wide != 0}))
      return;
    range_bits_ = static_cast<int>(
        std::bit_width(static_cast<Bits>(Bits(tagging_.last_word) - Bits(tagging_.first_word))));
    const int bucket_bits = std::min<int>(index_bits_ - 7, kMostBucketBits);
    if (n_ <= kMostUndealtTags || is_enough(32 - index_bits_)) {
      make_tags(index_mask<uint32_t>());
      finish(tags_, 0, n_, 32 - index_bits_, kSortAllTags);
    } else if (index_bits_ < 24 && is_enough(bucket_bits + 32 - index_bits_)) {
      deal<uint32_t>(bucket_bits);
    } else {
      deal<uint64_t>(bucket_bits);
    }
  }

 private:
  [[nodiscard]] const Kernel* part(ArgsortPart which) const {
    return job_.self->parts != nullptr ? job_.self->parts[which] : nullptr;
  }

  template <class Tag>
  [[nodiscard]] Tag index_mask() const {
    return (Tag{1} << index_bits_) - 1;
  }

  // Whether this much of each key would leave at most one random key in eight tied.
  [[nodiscard]] bool is_enough(int prefix_bits) const {
    return prefix_bits >= std::min<int>(range_bits_, index_bits_ + 3 + job_.crowded_bits);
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
    const Kernel* const tagger = part(kTagWords);
    if (tagger == nullptr) {
      for (size_t i = 0; i < n_; ++i)
        tags_[i] = (top_bits<uint32_t>(words_[i], first, range_bits_) & ~mask) | (i & mask);
      return;
    }
    tagging_.prepare(8 * sizeof(Word) - range_bits_, mask);
    const int step_bits = std::countr_zero(tagger->lanes) + (sizeof(Word) == 8 ? 1 : 0);
    tagger->entry(words_, ((n_ - 1) >> step_bits) + 1, &tagging_);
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
    const Tag prefix_mask = ~index_mask<Tag>();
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
  static constexpr ArgsortPart kAnySize = sizeof(Tag) == 4 ? kSortNarrowTags : kSortWideTags;

  template <class Tag>
  void sort(Tag* tags, size_t n, ArgsortPart sorter) const {
    if (n < 2) return;
    if (const Kernel* const kernel = part(sorter)) {
      kernel->sort(tags, n);
    } else {
      last_resort_kernel(sizeof(Tag) == 4 ? Item::u32 : Item::u64, Direction::ascending)
          .sort(tags, n);
    }
  }

  template <class Tag>
  void finish(Tag* tags, size_t position, size_t n, int prefix_bits, ArgsortPart sorter) {
    sort(tags, n, sorter);
    if (prefix_bits < range_bits_) repair(tags, n);
    write_order(position, n, [tags, mask = index_mask<Tag>()](size_t i) { return tags[i] & mask; });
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
    const Tag mask = index_mask<Tag>();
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
      const unsigned bits = n <= kTieBlock                             ? descents(0, n - 1)
                            : block_has_tie(tags + first, index_bits_) ? descents(first, kTieBlock)
                                                                       : 0;
      if (bits != 0) return first + std::countr_zero(bits);
    }
    return n;
  }

  template <class Tag>
  void repair(Tag* tags, size_t n) {
    const Tag mask = index_mask<Tag>();
    for (size_t first = 0, end = 0; (first = find_disorder(tags, end, n)) != n;) {
      const Tag prefix = tags[first] & ~mask;
      for (end = first + 2; end < n && (tags[end] & ~mask) == prefix;) ++end;
      while (first > 0 && (tags[first - 1] & ~mask) == prefix) --first;
      if (end - first <= kLongestInsertion) {
        insertion_sort(tags + first, end - first,
                       [&](Tag a, Tag b) { return words_[a & mask] < words_[b & mask]; });
      } else {
        retag(tags + first, end - first);
        // Later runs must not take the new prefixes for their own.
        for (size_t i = first; i < end; ++i) tags[i] = prefix | (tags[i] & mask);
      }
    }
  }

  // Each round settles a prefix's worth of bits, so there are only a few.
  template <class Tag>
  void retag(Tag* tags, size_t n) {
    const Tag mask = index_mask<Tag>();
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
int argsort_by_tags(void* keys, size_t n, void* context) {
  TagSorter<std::make_signed_t<typename S::Key>> sorter(*static_cast<const ArgsortJob*>(context),
                                                        n);
  sorter.template encode<S>(keys);
  sorter.run();
  return 0;
}

}  // namespace

Entry argsort_entry(Item item) {
  return visit_shape(item, []<class S>() -> Entry {
    if constexpr (sizeof(typename S::Rec) == sizeof(typename S::Key) &&
                  sizeof(typename S::Key) >= 4)
      return argsort_by_tags<S>;
    return nullptr;
  });
}

}  // namespace jitsort
