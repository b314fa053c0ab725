// Argsort of many short arrays at once. Each key gets a 64-bit tag with its position in the group,
// and the tags are sorted as rows or segments, so that the arrays share lanes.
#pragma once

#include "kernels/batch/batch.hpp"
#include "kernels/stable/ordering.hpp"

namespace jitsort {

// Arrays that lie back to back.
struct ArrayGroup {
  static constexpr unsigned kIndexBits = 14;
  static constexpr size_t kMostItems = size_t{1} << kIndexBits;
  // Longer ones are faster alone.
  static constexpr size_t kLongestArray = 96;

  const uint32_t* bounds;  // from 0; one more than there are arrays
  size_t arrays;
  bool are_rows;

  [[nodiscard]] size_t items() const { return bounds[arrays]; }
};

inline constexpr Problem kGroupTags{&SortRows::kOperation, Item::i64, Direction::ascending};

// `may_sort_by_key`: an array alone would be offered to its by-key kernel.
bool is_faster_together(const KeyLayout& layout, const ArrayGroup& group, bool may_sort_by_key,
                        const KernelFinder& finder);

// Writes, for each array, the positions in the group of its items in order. Returns false if tags
// cannot tell the keys apart. `scratch` holds 16 bytes an item.
bool argsort_group(const KeyLayout& layout, const std::byte* keys, const ArrayGroup& group,
                   uint32_t* order, std::byte* scratch, const KernelFinder& finder);

}  // namespace jitsort
