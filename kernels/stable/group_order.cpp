#include "kernels/stable/group_order.hpp"

#include <algorithm>

#include "kernels/sort/tagged/tags.hpp"
#include "kernels/stable/by_key/by_key.hpp"
#include "kernels/stable/wide_tags.hpp"

namespace jitsort {
namespace {

constexpr unsigned kIndexBits = ArrayGroup::kIndexBits;
constexpr TagFormat<uint64_t> kGroupFormat{kIndexBits};
constexpr uint64_t kIndexMask = kGroupFormat.index_mask();

// Whether neighbours with one prefix all have one key too.
bool ties_are_equal(const uint64_t* words, size_t n, const uint64_t* tags) {
  if (!kGroupFormat.any_tie(tags, n - 1)) return true;
  bool differ = false;
  for (size_t i = 1; i < n; ++i)
    differ |= (words[tags[i - 1] & kIndexMask] ^ words[tags[i] & kIndexMask]) - 1 < kIndexMask;
  return !differ;
}

}  // namespace

// With fewer than 8 tags to a vector, arrays are faster alone from these lengths on (AMD Zen 3).
bool is_faster_together(const KeyLayout& layout, const ArrayGroup& group, bool may_sort_by_key,
                        const KernelFinder& finder) {
  constexpr size_t kManyLanes = 8;
  constexpr size_t kLongest = 40;
  constexpr size_t kLongestAgainstByKey = 6;
  const size_t mean = group.items() / group.arrays;
  const bool meets_by_key = may_sort_by_key && mean > kLongestAgainstByKey &&
                            layout.source(finder).kernel<SortByKey>(mean, 0)->lanes != 0;
  if (!meets_by_key && mean <= kLongest) return true;
  const KernelSource tags{finder, kGroupTags.item, kGroupTags.direction};
  return tags.kernel<Sort>(kMaxLaneItems, 0)->lanes >= kManyLanes;
}

bool argsort_group(const KeyLayout& layout, const std::byte* keys, const ArrayGroup& group,
                   uint32_t* order, std::byte* scratch, const KernelFinder& finder) {
  const KernelSource source{finder, kGroupTags.item, kGroupTags.direction};
  if (layout.type.form == Form::split) return false;
  const size_t n = group.items();
  auto* const tags = reinterpret_cast<uint64_t*>(scratch);
  uint64_t* const words = tags + n;
  encode_keys(layout, keys, n, words);
  bool is_exact = true;
  if (layout.word_bytes() == 8) {
    is_exact = tag_wide_words<kIndexBits>([=](size_t i) { return words[i]; }, n, tags);
  } else {
    const auto* const narrow = reinterpret_cast<const uint32_t*>(words);
    for (size_t i = 0; i < n; ++i) tags[i] = uint64_t{narrow[i]} << 32 | i;
  }
  if (group.are_rows) {
    sort_each_row({tags, group.arrays, group.bounds[1], group.bounds[1]}, source);
  } else {
    sort_each_segment(tags, {group.bounds, false, group.arrays}, source);
  }
  for (size_t i = 0; i < n; ++i) order[i] = static_cast<uint32_t>(tags[i] & kIndexMask);
  return is_exact || ties_are_equal(words, n, tags);
}

}  // namespace jitsort
