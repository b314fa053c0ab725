// A tag stands in for an item while it is sorted. Its low bits are the item's index, and its high
// bits, the prefix, are the top of the key. Tags whose prefixes tie may leave their keys out of
// order. Tagged sort, argsort and the argsort of many arrays all use them. Each has its own driver:
// tagged sort may not allocate, argsort must be stable at any size, and many short arrays share one
// set of tags.
#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>

namespace jitsort {

// Tags from `first` up to `end`.
struct TagRun {
  size_t first;
  size_t end;

  [[nodiscard]] size_t size() const { return end - first; }
};

template <class Tag>
struct TagFormat {
  static constexpr int kBits = 8 * sizeof(Tag);

  int index_bits;

  static constexpr TagFormat for_items(size_t n) {
    return {static_cast<int>(std::bit_width(n - 1))};
  }

  [[nodiscard]] constexpr int prefix_bits() const { return kBits - index_bits; }
  [[nodiscard]] constexpr Tag index_mask() const { return (Tag{1} << index_bits) - 1; }
  [[nodiscard]] constexpr Tag index_of(Tag tag) const { return tag & index_mask(); }
  [[nodiscard]] constexpr Tag prefix_of(Tag tag) const { return tag & ~index_mask(); }
  [[nodiscard]] constexpr Tag make(Tag key_bits, size_t index) const {
    return prefix_of(key_bits) | static_cast<Tag>(index);
  }

  // Whether any of the first `pairs` tags ties with the next.
  [[nodiscard]] bool any_tie(const Tag* tags, size_t pairs) const {
    // Arithmetic that the baseline vector instructions have: the top bit is set for a tie.
    Tag any = 0;
#pragma GCC unroll 1
    for (size_t i = 0; i < pairs; ++i) any |= Tag((tags[i] ^ tags[i + 1]) >> index_bits) - 1;
    return any >> (kBits - 1) != 0;
  }

  // Calls put_in_order(run) for each run of tied tags whose keys are out of order. The tags are
  // sorted. find_descent(first) gives the first of them from there on whose key sorts after the
  // next one's, or n. put_in_order may give the tags of its run other prefixes.
  template <class FindDescent, class PutInOrder>
  void repair(const Tag* tags, size_t n, FindDescent find_descent, PutInOrder put_in_order) const {
    for (size_t first = 0, end = 0; (first = find_descent(end)) != n;) {
      const size_t untouched = end;
      const Tag prefix = prefix_of(tags[first]);
      constexpr size_t kLeap = 8;
      for (end = first + 2; end + kLeap <= n && prefix_of(tags[end + kLeap - 1]) == prefix;)
        end += kLeap;
      while (end < n && prefix_of(tags[end]) == prefix) ++end;
      while (first > untouched && prefix_of(tags[first - 1]) == prefix) --first;
      put_in_order(TagRun{first, end});
    }
  }
};

}  // namespace jitsort
