// Puts 32-bit tags into the order of their words, whatever their prefixes leave open.
#pragma once

#include <bit>

#include "kernels/sort/quicksort/quicksort.hpp"
#include "kernels/sort/simple_sorts.hpp"
#include "kernels/sort/tagged/tags.hpp"
#include "kernels/stable/argsort_by_tags/argsort_by_tags.hpp"
#include "kernels/stable/buckets/word_range.hpp"

namespace jitsort {

template <class Word>
class TagOrderer {
 public:
  TagOrderer(const Kernel& argsorter, const Word* words, TagFormat<uint32_t> format)
      : argsorter_(argsorter), words_(words), format_(format) {}

  void sort(uint32_t* tags, size_t n) const {
    if (n <= kTagNetworkBounds.front()) return insertion_sort(tags, n, std::less{});
    if (n <= kTagNetworkBounds.back()) {
      const Part<Sort> network = argsort_part::tag_network(kNetworkOf[(n - 1) / kBoundStep]);
      if (const KernelOf<Sort> kernel = argsorter_.part_if_any(network))
        return void(kernel->sort(tags, n));
    }
    sort_by(argsort_part::kSortAnyTags, tags, n);
  }

  void sort_by(Part<Sort> sorter, uint32_t* tags, size_t n) const {
    const KernelOf<Sort> kernel = argsorter_.part_if_any(sorter);
    (kernel ? *kernel : last_resort_kernel(Item::u32, Direction::ascending)).sort(tags, n);
  }

  // As repair, for all tags of an array whose prefixes are those of `range`.
  void repair_all(uint32_t* tags, size_t n, WordRange<Word> range) const {
    constexpr int kFields = 3;  // of a tag in the second round
    const size_t first = find_disorder(tags, 0, n);
    if (first == n) return;
    const bool fits = sizeof(Word) == 4 && kFields * format_.index_bits <= format_.kBits;
    fits&& are_ties_dense(tags + first, n - first) ? sort_second_round(tags, n, range)
                                                   : repair(tags, n, first);
  }

  // The tags are sorted. They keep their indices, but not their prefixes.
  void repair(uint32_t* tags, size_t n, size_t in_order = 0) const {
    const uint32_t mask = format_.index_mask();
    const auto next_descent = [&](size_t first) {
      return find_disorder(tags, std::max(first, in_order), n);
    };
    format_.repair(tags, n, next_descent, [&](TagRun run) {
      if (run.size() > kLongestInsertion) return retag(tags + run.first, run.size());
      insertion_sort(tags + run.first, run.size(),
                     [&](uint32_t a, uint32_t b) { return words_[a & mask] < words_[b & mask]; });
    });
  }

 private:
  // Pairs of neighbouring tags that are looked at together.
  static constexpr size_t kTieBlock = 16;
  static constexpr size_t kLongestInsertion = 4;

  static constexpr size_t kBoundStep = 8;  // divides all bounds but the first
  static constexpr auto kNetworkOf = [] {
    std::array<uint8_t, kTagNetworkBounds.back() / kBoundStep> networks{};
    for (size_t i = 0, network = 0; i < networks.size(); ++i) {
      if (i * kBoundStep == kTagNetworkBounds[network + 1]) ++network;
      networks[i] = static_cast<uint8_t>(network);
    }
    return networks;
  }();

  // The first tag from `first` on whose key sorts after the next one's, or n. Equal keys tie too,
  // so only the keys themselves can tell.
  size_t find_disorder(const uint32_t* tags, size_t first, size_t n) const {
    const uint32_t mask = format_.index_mask();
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
                            : format_.any_tie(tags + first, kTieBlock) ? descents(first, kTieBlock)
                                                                       : 0;
      if (bits != 0) return first + std::countr_zero(bits);
    }
    return n;
  }

  // Many short runs would each cost a mispredicted branch or two.
  [[nodiscard]] bool are_ties_dense(const uint32_t* tags, size_t n) const {
    constexpr unsigned kMostSparse = 3;
    unsigned ties = 0;
    for (size_t i = 0; n > kTieBlock && i < kTieBlock; ++i)
      ties += format_.prefix_of(tags[i] ^ tags[i + 1]) == 0 ? 1 : 0;
    return ties > kMostSparse;
  }

  // A tag becomes the number of its run, the bits that its prefix lacked, and its index.
  void sort_second_round(uint32_t* tags, size_t n, WordRange<Word> range) const {
    const TagFormat<uint32_t> format = format_;
    const Word* const words = words_;
    const uint32_t next_run = uint32_t{1} << 2 * format.index_bits;
    const uint32_t lacking = (uint32_t{1} << (range.bits - format.prefix_bits())) - 1;
    uint32_t run = 0;
    uint32_t previous = tags[0];
#pragma GCC unroll 4
    for (size_t i = 0; i < n; ++i) {
      const uint32_t tag = tags[i];
      const uint32_t index = format.index_of(tag);
      run += next_run & -uint32_t{(tag ^ std::exchange(previous, tag)) > format.index_mask()};
      const uint32_t distance =
          static_cast<uint32_t>(words[index]) - static_cast<uint32_t>(range.first);
      tags[i] = run | (distance & lacking) << format.index_bits | index;
    }
    sort_by(argsort_part::kSortAllTags, tags, n);
  }

  // Each round settles a prefix's worth of bits, so there are only a few.
  void retag(uint32_t* tags, size_t n) const {
    const TagFormat<uint32_t> format = format_;
    const auto word_at = [=, words = words_](size_t i) { return words[format.index_of(tags[i])]; };
    const WordRange<Word> range = range_of_run(n, word_at);
#pragma GCC unroll 4
    for (size_t i = 0; i < n; ++i)
      tags[i] = format.make(range.prefix_of(word_at(i)), format.index_of(tags[i]));
    sort(tags, n);
    if (range.bits > format.prefix_bits()) repair(tags, n);
  }

  template <class WordAt>
  WordRange<Word> range_of_run(size_t n, WordAt word_at) const {
    if constexpr (sizeof(Word) == 4) {
      // The first prefix has left so few bits that any word is within reach of any other.
      const int bits = format_.prefix_bits();
      return {static_cast<Word>(static_cast<uint32_t>(word_at(0)) - (1U << (bits - 1))), bits};
    }
    const auto [first, last] = first_and_last_of(n, word_at);
    return WordRange<Word>::between(first, last);
  }

  const Kernel& argsorter_;
  const Word* words_;
  TagFormat<uint32_t> format_;
};

}  // namespace jitsort
