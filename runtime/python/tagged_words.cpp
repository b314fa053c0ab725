#include "runtime/python/tagged_words.hpp"

#include <algorithm>
#include <bit>
#include <iterator>

namespace jitsort::python {
namespace {

struct Bounds {
  uint64_t low;
  uint64_t high;
};

// A few times wider than the least and greatest word, but found by what any vector can do.
Bounds rough_bounds(std::span<const uint64_t> words) {
  const uint64_t first = words.front();
  uint64_t half_distances = 0;
  for (const uint64_t word : words) {
    const uint64_t difference = (word >> 1) - (first >> 1);
    half_distances |= difference ^ -(difference >> 63);
  }
  if (half_distances >> 62 != 0) return {0, ~uint64_t{0}};
  const uint64_t reach = 2 * half_distances + 3;
  return {first - std::min(first, reach), first + std::min(~first, reach)};
}

}  // namespace

TaggedWords::TaggedWords(std::span<uint64_t> words)
    : words_(words), index_bits_(std::bit_width(words.size() - 1)) {
  const Bounds bounds = rough_bounds(words);
  const unsigned index_bits = index_bits_;
  const unsigned needed_bits = std::bit_width(bounds.high - bounds.low) + index_bits;
  const unsigned lost_bits = lost_bits_ = std::max(needed_bits, 64U) - 64;
  for (size_t i = 0; i < words.size(); ++i)
    words[i] = (words[i] - bounds.low) >> lost_bits << index_bits | i;
}

// Moves the words with that key to the front, and returns their count.
template <class Iterator>
size_t TaggedWords::bring_forward(Iterator first, Iterator end, uint64_t key) const {
  constexpr std::ptrdiff_t kBlock = 64;
  const unsigned index_bits = index_bits_;
  Iterator free = first;
  for (Iterator block = first; block != end;) {
    const std::ptrdiff_t count = std::min(kBlock, end - block);
    // Ties are rare, so a vectorised look comes first. Only a difference of 0 borrows.
    uint64_t borrows = 0;
    for (std::ptrdiff_t i = 0; i < count; ++i) borrows |= (block[i] >> index_bits ^ key) - 1;
    for (std::ptrdiff_t i = 0; borrows >> 63 != 0 && i < count; ++i) {
      if (block[i] >> index_bits == key) std::iter_swap(block + i, free++);
    }
    block += count;
  }
  return free - first;
}

std::vector<Stretch> TaggedWords::with_their_ties(std::span<const Stretch> placed) const {
  const auto backwards = [&](size_t place) { return std::reverse_iterator(words_.data() + place); };
  std::vector<Stretch> widened;
  for (size_t i = 0; i < placed.size(); ++i) {
    Stretch stretch = placed[i];
    const size_t before = widened.empty() ? 0 : widened.back().end;
    const size_t after = i + 1 == placed.size() ? words_.size() : placed[i + 1].first;
    stretch.first -=
        bring_forward(backwards(stretch.first), backwards(before), key_at(stretch.first));
    stretch.end +=
        bring_forward(words_.data() + stretch.end, words_.data() + after, key_at(stretch.end - 1));
    if (!widened.empty() && stretch.first == before) {
      widened.back().end = stretch.end;
    } else {
      widened.push_back(stretch);
    }
  }
  return widened;
}

void TaggedWords::leave_indices() const {
  const uint64_t index_mask = (uint64_t{1} << index_bits_) - 1;
  for (uint64_t& word : words_) word &= index_mask;
}

}  // namespace jitsort::python
