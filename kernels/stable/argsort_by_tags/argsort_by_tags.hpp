// Argsort by tags. A tag is the top bits of a key's distance from the first key, and its index, so
// sorting tags is stable. Where too few bits would be left for the key, the tags are first dealt
// into buckets by some more. Runs of tags that differ only in their indices are tagged afresh.
#pragma once

#include "kernels/sort/shortcuts/order_scan.hpp"
#include "kernels/sort/sort.hpp"
#include "kernels/sort/tagged/tag_passes.hpp"
#include "kernels/stable/argsort.hpp"

namespace jitsort {

struct ArgsortByTags {
  static const Family kFamily;
};

// Writes the stable words of n >= lanes keys, and finds the first and the last.
struct StableKeys {
  using Job = TagJob;
  static const Family kFamily;
};

// Without vectors it lacks the first three. A stand-in has no parts at all.
namespace argsort_part {
inline constexpr Part<StableKeys> kEncodeKeys{0};
inline constexpr Part<OrderScan> kScanWords{1};
inline constexpr Part<MakeTags> kTagWords{2};
inline constexpr Part<Sort> kSortAllTags{3};     // u32, for the kernel's own sizes
inline constexpr Part<Sort> kSortNarrowTags{4};  // u32, for any fewer
inline constexpr Part<Sort> kSortWideTags{5};    // u64
inline constexpr size_t kCount = 6;
}  // namespace argsort_part

// Up to here there are no buckets and no 64-bit tags.
inline constexpr size_t kMostUndealtTags = 1024;
inline constexpr unsigned kMostBucketBits = 10;

// A region of scratch memory: whole cache lines, with room for the tag pass to overshoot.
constexpr size_t padded_bytes(size_t n, size_t item_bytes) {
  return ((n + kTagSlack) * item_bytes + 63) & -size_t{64};
}

constexpr size_t argsort_scratch_bytes(size_t n, size_t word_bytes) {
  const size_t dealt = n > kMostUndealtTags ? padded_bytes(n + (1 << kMostBucketBits), 8) : 0;
  return padded_bytes(n, word_bytes) + padded_bytes(n, 4) + dealt;
}

// Real floats crowd into a few exponents.
constexpr unsigned crowded_bits_of(const ItemLayout& layout) {
  return layout.kind == KeyKind::floating && layout.key_bytes > 2
             ? 8 * layout.key_bytes - 1 - layout.fraction_bits
             : 0;
}

Entry argsort_entry(Item item);
const Kernel& argsort_stand_in(Item item, Direction direction);

}  // namespace jitsort
