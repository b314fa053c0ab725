#include "kernels/stable/shortcuts/presorted.hpp"

#include "kernels/sort/simple_sorts.hpp"
#include "kernels/stable/index_writing.hpp"
#include "kernels/stable/shortcuts/key_runs.hpp"
#include "kernels/stable/shortcuts/places.hpp"
#include "kernels/stable/word_blocks.hpp"

namespace jitsort {
namespace {

// At each limit, merging 64-bit tags takes about as long as the usual method on an AMD Zen 3.
size_t most_runs_to_merge(const ItemLayout& type, size_t n) {
  constexpr size_t kInCache = 6;
  constexpr size_t kInMemory = 16;
  if (type.key_bytes != 4 && type.key_bytes != 8) return 0;
  if (n > kMostTaggedAtOnce) return kInMemory;
  // 32-bit tags that are sorted whole show their runs to that sort.
  return n > (type.kind == KeyKind::floating ? kMostUndealtTags : kMostTagsSortedWhole) ? kInCache
                                                                                        : 0;
}

// The first `sorted` keys are in order, and the order of the rest is at the end of `indices`.
template <class Reader, class Index>
void look_up_rest(Reader word_at, size_t sorted, size_t n, Index* indices) {
  Index* out = indices;
  size_t next = 0;
  for_each_place(
      word_at, sorted, n - sorted, [=](size_t i) { return sorted + indices[sorted + i]; },
      [&](size_t index, size_t place) {
        out = count_up(out, std::exchange(next, place), place);
        *out++ = static_cast<Index>(index);
      });
  count_up(out, next, sorted);
}

// Tags keep the runs of their keys, and sort merges those.
template <class Word>
class RunMerger {
 public:
  RunMerger(const Orderer& orderer, const std::byte* keys, ErasedReader<Word> word_at, size_t n,
            uint64_t* tags)
      : orderer_(orderer),
        keys_(keys),
        word_at_(word_at),
        n_(n),
        tags_(tags),
        format_(TagFormat<uint64_t>::for_items(n)) {}

  // False if too many keys differ only in bits that the tags lack.
  [[nodiscard, gnu::noinline]] bool sort_tags(const Runs& runs) const {
    const WordRange<Word> range = range_of(runs);
    make_tags(range);
    for (size_t i = 0; i < runs.count; ++i) {
      if (runs.is_reversed[i]) reverse(tags_ + runs.bounds[i], runs.bounds[i + 1] - runs.bounds[i]);
    }
    sort_natively(tags_, n_, KeyLayout::of_words(sizeof *tags_).source(orderer_.source.finder));
    return range.bits <= format_.prefix_bits() || repair();
  }

 private:
  [[nodiscard]] WordRange<Word> range_of(const Runs& runs) const {
    const size_t ends = 2 * runs.count;
    const auto [first, last] = first_and_last_of(ends + n_ - runs.end(), [&](size_t i) {
      return word_at_(i < ends ? runs.bounds[(i + 1) / 2] - i % 2 : runs.end() + i - ends);
    });
    return WordRange<Word>::between(first, last);
  }

  [[gnu::noinline]] void make_tags(WordRange<Word> range) const {
    for_each_word_block<Word>(orderer_, keys_, 0, n_, [&](auto& passes, size_t first, size_t size) {
      const auto tag = [range, format = format_, words = passes.words(), first](size_t i) {
        return format.make(range.top_of_distance(words[i]) ^ sign_bit(8), first + i);
      };
      uint64_t* const tags = tags_ + first;
      for (size_t i = 0; i < size; ++i) tags[i] = tag(i);
      return true;
    });
  }

  // The first tag from `first` on that ties with the next, and for which `counts` holds; or n.
  template <class Counts>
  size_t find_tie(const uint64_t* tags, size_t first, size_t n, Counts counts) const {
    constexpr size_t kPairsPerBlock = 32;
    for (; first + 1 < n; first += kPairsPerBlock) {
      const size_t pairs = std::min(kPairsPerBlock, n - 1 - first);
      if (pairs == kPairsPerBlock && !format_.any_tie(tags + first, kPairsPerBlock)) continue;
      for (size_t i = first; i < first + pairs; ++i) {
        if (counts(tags[i], tags[i + 1])) return i;
      }
    }
    return n;
  }

  // Tags that tie keep their order.
  void reverse(uint64_t* tags, size_t n) const {
    std::reverse(tags, tags + n);
    format_.repair(
        tags, n,
        [&](size_t first) {
          return find_tie(tags, first, n, [](int64_t a, int64_t b) { return b < a; });
        },
        [&](TagRun run) { std::reverse(tags + run.first, tags + run.end); });
  }

  [[nodiscard]] bool have_one_key(uint64_t a, uint64_t b) const {
    const size_t stride = orderer_.layout.stride;
    return std::memcmp(keys_ + format_.index_of(a) * stride, keys_ + format_.index_of(b) * stride,
                       sizeof(Word)) == 0;
  }

  [[nodiscard]] bool repair() const {
    constexpr size_t kLongestInsertion = 32;
    const auto less = [word_at = word_at_, format = format_](uint64_t a, uint64_t b) {
      return word_at(format.index_of(a)) < word_at(format.index_of(b));
    };
    bool is_repaired = true;
    format_.repair(
        tags_, n_,
        [&](size_t first) {
          if (!is_repaired) return n_;
          return find_tie(tags_, first, n_, [&](uint64_t a, uint64_t b) {
            return format_.prefix_of(a ^ b) == 0 && !have_one_key(a, b) && less(b, a);
          });
        },
        [&](TagRun run) {
          is_repaired = run.size() <= kLongestInsertion;
          if (is_repaired) insertion_sort(tags_ + run.first, run.size(), less);
        });
    return is_repaired;
  }

  const Orderer& orderer_;
  const std::byte* keys_;
  ErasedReader<Word> word_at_;
  size_t n_;
  uint64_t* tags_;
  TagFormat<uint64_t> format_;
};

bool merge_runs(const Orderer& orderer, const std::byte* keys, size_t n, const Runs& runs,
                Indices order) {
  // Keys of 32 bits or more have 8 bytes of scratch memory each, unless the indices are wide.
  auto* const tags = static_cast<uint64_t*>(order.is_wide ? order.data : orderer.scratch);
  const bool is_sorted = orderer.layout.read_words(keys, [&]<class Reader>(const Reader& reader) {
    using Word = typename Reader::Word;
    if constexpr (sizeof(Word) <= sizeof(uint64_t))
      return RunMerger(orderer, keys, ErasedReader<Word>(reader), n, tags).sort_tags(runs);
    return false;
  });
  if (is_sorted) write_indices_of(tags, n, TagFormat<uint64_t>::for_items(n), order);
  return is_sorted;
}

}  // namespace

bool argsort_if_presorted(const Orderer& orderer, const std::byte* keys, size_t n, Indices order) {
  constexpr size_t kRunAndRest = 2;
  constexpr size_t kLargestShareUnordered = 4;
  const KeyLayout& layout = orderer.layout;
  if (!keys_may_have_runs(layout, keys, n)) return false;
  const size_t most_runs = most_runs_to_merge(layout.type, n);
  const KeyRuns runs = find_key_runs(
      orderer, keys, n, {std::max(most_runs, kRunAndRest), n / kLargestShareUnordered});
  if (runs.count == 0) return false;

  const size_t sorted = runs.bounds[1];
  if (!runs.is_reversed[0] && n - sorted <= n / kLargestShareLookedUp) {
    orderer.argsort(keys + sorted * layout.stride, n - sorted, order + sorted);
    layout.read_words(keys, [&](auto word_at) {
      order.visit([&](auto* indices) { look_up_rest(word_at, sorted, n, indices); });
    });
    return true;
  }
  if (sorted == n && !runs.has_reversed_ties) {
    order.visit([&](auto* indices) { count_down(indices, n); });
    return true;
  }
  return runs.count <= most_runs && merge_runs(orderer, keys, n, runs, order);
}

}  // namespace jitsort
