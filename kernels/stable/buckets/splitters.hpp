// Buckets of even size, however the keys crowd or repeat. Splitters are taken from a sorted sample.
// Bucket 2s + 1 holds the copies of splitter s, which need no more sorting, and bucket 2s the keys
// between that splitter and the one before.
#pragma once

#include <array>
#include <optional>
#include <span>

#include "kernels/stable/buckets/spreader.hpp"
#include "kernels/stable/buckets/word_range.hpp"

namespace jitsort {

// Too large for the stack.
template <class Word>
class Splitters {
 public:
  static constexpr size_t kMost = 512;
  static constexpr size_t kMostBuckets = 2 * kMost + 2;

  static constexpr bool has_one_key(size_t bucket) { return bucket % 2 != 0; }

  // The sample is sorted, and its size a multiple of kMost.
  void choose(std::span<const Word> sample) {
    const size_t step = sample.size() / kMost;
    for (size_t i = step / 2; i < sample.size(); i += step) {
      if (count_ == 0 || sample[i] != splitters_[count_ - 1]) splitters_[count_++] = sample[i];
    }
    std::fill(splitters_.begin() + count_, splitters_.end(), kLastWord);
    for (size_t i = 0; i <= count_ + 1; ++i)
      ranges_[i] = Range::between(i == 0 ? ~kLastWord : splitters_[i - 1], splitters_[i]);
    whole_ = Range::between(splitters_[0], splitters_[count_ - 1]);
    fill_cells();
    // Spreading costs about as much as a step of the search.
    constexpr size_t kWidestUnspread = 2;
    if (window_ <= kWidestUnspread) return;
    spreader_.emplace(
        whole_, count_, [&](size_t i) { return splitters_[i]; }, kMostSpreadingBits,
        spread_cells_.data());
    fill_cells();
  }

  [[nodiscard]] size_t buckets() const { return 2 * count_ + 2; }

  // A table narrows the search to the splitters of a cell, which are seldom more than one.
  void classify(const Word* words, size_t size, uint32_t* at) const {
    const Word* const splitters = splitters_.data();
    find_cells(words, size, [&](size_t i, size_t cell) { at[i] = cells_[cell]; });
    constexpr size_t kAtOnce = 8;
    size_t done = 0;
    for (; done + kAtOnce <= size; done += kAtOnce) search<kAtOnce>(words + done, at + done);
    for (; done < size; ++done) search<1>(words + done, at + done);
#pragma GCC unroll 4
    for (size_t i = 0; i < size; ++i) {
      const Word splitter = splitters[at[i]];
      at[i] = 2 * at[i] + uint32_t{words[i] > splitter} + uint32_t{words[i] >= splitter};
    }
  }

  // In a bucket of one key, that key is the first.
  [[nodiscard]] const WordRange<Word>& range_of(size_t bucket) const {
    return ranges_[(bucket + 1) / 2];
  }

 private:
  using Range = WordRange<Word>;

  static constexpr int kCellBits = 13;
  static constexpr auto kLastWord = static_cast<Word>(~BitsOf<Word>{0} >> (Word(-1) < Word{1}));

  // Several words take each step together, so that none waits for its loads.
  template <size_t kCount>
  void search(const Word* words, uint32_t* at) const {
    std::array<size_t, kCount> places;
    for (size_t i = 0; i < kCount; ++i) places[i] = at[i];
    for (size_t step = window_ / 2; step != 0; step /= 2) {
#pragma GCC unroll 8
      for (size_t i = 0; i < kCount; ++i) {
        size_t further = places[i] + step;
        asm("" : "+r"(further));  // or the choice becomes a branch
        places[i] = splitters_[further - 1] < words[i] ? further : places[i];
      }
    }
    for (size_t i = 0; i < kCount; ++i) at[i] = static_cast<uint32_t>(places[i]);
  }

  template <class Visit>
  void find_cells(const Word* words, size_t size, Visit visit) const {
    const auto find = [&, whole = whole_, last = splitters_[count_ - 1]](auto map) {
#pragma GCC unroll 2
      for (size_t i = 0; i < size; ++i) {
        const Word word = std::min(std::max(words[i], whole.first), last);
        visit(i, map.prefix_of(word) >> (32 - kCellBits));
      }
    };
    spreader_ ? find(*spreader_) : find(whole_);
  }

  void fill_cells() {
    size_t most = 1;
    size_t filled = 0;
    find_cells(splitters_.data(), count_, [&](size_t i, size_t cell) {
      for (; filled <= cell; ++filled) cells_[filled] = static_cast<uint16_t>(i);
      most = std::max(most, i + 1 - cells_[cell]);
    });
    window_ = std::bit_ceil(most);
  }

  size_t count_ = 0;
  size_t window_ = 0;  // a power of two, which the splitters of no cell exceed
  Range whole_;
  std::optional<Spreader<Word>> spreader_;
  std::array<Word, 2 * kMost> splitters_;       // and then a window's worth of the last word
  std::array<Range, kMost + 2> ranges_;         // up to each splitter
  std::array<uint16_t, 1 << kCellBits> cells_;  // how many splitters lie before each
  std::array<SpreadCell, 1 << kMostSpreadingBits> spread_cells_;
};

}  // namespace jitsort
