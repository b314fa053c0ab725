// Tagged sort, for 8- and 16-byte items. A tag is 32 bits: the key's distance from the first key,
// scaled to fill the top bits, and the item's index. It sorts the tags, gathers the items in their
// order, and then repairs runs whose keys differ only in bits that the tags lack.
#pragma once

#include "kernels/kernel.hpp"

namespace jitsort {

enum TaggedPart : unsigned {
  kTaggedScan,
  kKeyRange,
  kMakeTags,
  kSortTags,
  kSortUntagged,  // takes any size; it keeps the repair within O(n log^2 n) comparisons
  kTaggedParts,
};

// Fewer items go untagged.
inline constexpr size_t kMinTaggedItems = 33;

// At most max_blocks_items.
Entry tagged_entry(Item item);

}  // namespace jitsort
