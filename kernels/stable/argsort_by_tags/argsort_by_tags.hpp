// Argsort by tags. A tag is the top bits of a key's distance from the first key, and its index, so
// sorting tags is stable. Where too few bits would be left for the key, the tags are first dealt
// into buckets by some more. Runs of tags that differ only in their indices are tagged afresh.
#pragma once

#include "kernels/sort/shortcuts/order_scan.hpp"
#include "kernels/sort/sort.hpp"
#include "kernels/sort/tagged/tag_passes.hpp"
#include "kernels/stable/argsort.hpp"
#include "kernels/stable/shortcuts/collect_key.hpp"

namespace jitsort {

struct ArgsortByTags {
  static const Family kFamily;
};

// Writes the stable words of n >= lanes keys, and finds the first and the last.
struct StableKeys {
  using Job = TagJob;
  static const Family kFamily;
};

// Buckets and runs have any length, and each of these ranges has a network.
inline constexpr std::array<size_t, 13> kTagNetworkBounds{4,  8,  16,  32,  40,  48, 64,
                                                          80, 96, 128, 160, 192, 256};

// Without vectors it lacks the first four, and the networks. A stand-in has no parts at all.
namespace argsort_part {
inline constexpr Part<StableKeys> kEncodeKeys{0};
inline constexpr Part<OrderScan> kScanWords{1};
inline constexpr Part<MakeTags> kTagWords{2};
inline constexpr Part<CollectKey> kCollectKey{3};
inline constexpr Part<Sort> kSortAllTags{4};  // u32, for the kernel's own sizes
inline constexpr Part<Sort> kSortAnyTags{5};  // u32, for any fewer
// For more tags than that bound, and at most the next.
constexpr Part<Sort> tag_network(unsigned bound) { return {6 + bound}; }
inline constexpr size_t kCount = tag_network(kTagNetworkBounds.size() - 1).index;
}  // namespace argsort_part

// To look for runs and repeats would cost a shorter argsort more than 2% of its time.
inline constexpr size_t kFewestForShortcuts = 448;
// Up to here there are no buckets.
inline constexpr size_t kMostUndealtTags = 1024;
// Nor up to here, unless the keys crowd together.
inline constexpr size_t kMostTagsSortedWhole = 8192;
// With more, a tag has too little room for its key.
inline constexpr size_t kMostTaggedAtOnce = size_t{1} << 18;

// A region of scratch memory: whole cache lines, with room for the tag pass to overshoot.
constexpr size_t padded_bytes(size_t n, size_t item_bytes) {
  return ((n + kTagSlack) * item_bytes + 63) & -size_t{64};
}

size_t bytes_to_deal_tags(size_t n);

// The words, their tags, and the tables for dealing.
constexpr size_t argsort_scratch_bytes(size_t n, size_t word_bytes) {
  return padded_bytes(n, word_bytes) + padded_bytes(n, 4) +
         (n > kMostUndealtTags ? bytes_to_deal_tags(n) : 0);
}

Entry argsort_entry(Item item);
const Kernel& argsort_stand_in(Item item, Direction direction);

}  // namespace jitsort
