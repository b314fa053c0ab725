// Tagged sort, for 8- and 16-byte items. It sorts 32-bit tags, gathers the items in their order,
// and then repairs runs whose keys differ only in bits that the tags lack.
#pragma once

#include "kernels/sort/shortcuts/order_scan.hpp"
#include "kernels/sort/sort.hpp"
#include "kernels/sort/tagged/tag_passes.hpp"

namespace jitsort {

struct TaggedSort {
  static const Family kFamily;
};

namespace tagged_part {
inline constexpr Part<OrderScan> kScan{0};
inline constexpr Part<KeyRange> kKeyRange{1};
inline constexpr Part<MakeTags> kMakeTags{2};
inline constexpr Part<Sort> kSortTags{3};
// A block merge. It takes any size, and keeps the repair within O(n log^2 n) comparisons.
inline constexpr Part<Sort> kSortUntagged{4};
inline constexpr size_t kCount = 5;
}  // namespace tagged_part

// Fewer items go untagged.
inline constexpr size_t kMinTaggedItems = 33;

// Up to here the driver takes less stack, so that a caller may have much of its own.
inline constexpr size_t kMostTaggedOnLittleStack = 512;

// It takes at most max_blocks_items items.
Entry tagged_entry(Item item);

}  // namespace jitsort
