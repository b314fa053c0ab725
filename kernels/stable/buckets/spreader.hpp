// Gives crowded words, such as those of floats, prefixes that are spread evenly and keep their
// order. Each cell of the range is stretched in proportion to how many of a sample lie in it.
#pragma once

#include <cstddef>

#include "kernels/stable/buckets/word_range.hpp"

namespace jitsort {

// A cell without samples shrinks by this many bits.
inline constexpr int kBitsLostBySpreading = 3;
// A cell then holds one or two exponents of a double.
inline constexpr int kMostSpreadingBits = 11;

struct SpreadCell {
  uint32_t start;
  uint32_t width;
};

template <class Word>
class Spreader {
 public:
  // There are 2^cell_bits `cells`. The samples lie within the range.
  template <class WordAt>
  Spreader(WordRange<Word> range, size_t samples, WordAt sample_at, int cell_bits,
           SpreadCell* cells)
      : range_(range), cells_(cells), cell_bits_(cell_bits) {
    const size_t count = size_t{1} << cell_bits;
    const uint32_t least = uint32_t{1} << (32 - cell_bits - kBitsLostBySpreading);
    const auto share = static_cast<uint32_t>((UINT32_MAX - least * count) / samples);
    std::fill_n(cells, count, SpreadCell{0, least});
    for (size_t i = 0; i < samples; ++i)
      cells[range.prefix_of(sample_at(i)) >> (32 - cell_bits)].width += share;
    for (uint32_t i = 0, start = 0; i < count; start += cells[i++].width) cells[i].start = start;
  }

  [[nodiscard]] uint32_t prefix_of(Word word) const {
    const uint64_t place = range_.top_of_distance(word) >> (32 - cell_bits_);
    const SpreadCell& cell = cells_[place >> 32];
    return cell.start + static_cast<uint32_t>((place & UINT32_MAX) * cell.width >> 32);
  }

  void write_prefixes(const Word* words, size_t n, uint32_t* prefixes) const {
    const Spreader local = *this;
#pragma GCC unroll 4
    for (size_t i = 0; i < n; ++i) prefixes[i] = local.prefix_of(words[i]);
  }

 private:
  WordRange<Word> range_;
  const SpreadCell* cells_;
  int cell_bits_;
};

}  // namespace jitsort
