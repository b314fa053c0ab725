#include "kernels/model/operation.hpp"
#include "kernels/sort/estimate.hpp"
#include "kernels/stable/argsort_by_tags/argsort_by_tags.hpp"

namespace jitsort {
namespace {

// Tags need several passes, whose set-up alone outlasts the ranking of this many keys.
constexpr size_t kMostAlwaysRanked = 8;

// Kernels up to here share a tag sorter that can be Register Sample Sort.
constexpr size_t kMostForShortSorter = 512;

Parts argsort_by_tags_parts(const KernelSpec& spec) {
  Parts parts(argsort_part::kCount);
  if (has_vectors(spec.isa)) {
    KernelSpec keys = spec;
    keys.vector_bits = widest_bits(spec.isa);
    const KernelSpec words = keys.on(canonical_item(spec.item), Direction::ascending);
    parts.set(argsort_part::kEncodeKeys, keys, {});
    parts.set(argsort_part::kScanWords, words, {});
    parts.set(argsort_part::kTagWords, words, {});
    if (spec.sizes.max >= kFewestForShortcuts) parts.set(argsort_part::kCollectKey, words, {});
    for (unsigned i = 0; i + 1 < kTagNetworkBounds.size(); ++i) {
      const SizeRange sizes{kTagNetworkBounds[i] + 1, kTagNetworkBounds[i + 1]};
      if (sizes.min > spec.sizes.max) break;
      parts.set(argsort_part::tag_network(i), estimate_tag_sort(Item::u32, sizes, spec.isa));
    }
  }
  const bool deals = spec.sizes.max > kMostUndealtTags;
  // All sizes share this one, so its bounds do not follow the kernel's.
  const SizeRange any{2, deals                                   ? kUnbounded
                         : spec.sizes.max <= kMostForShortSorter ? kMostForShortSorter
                                                                 : kMostUndealtTags};
  parts.set(argsort_part::kSortAnyTags, estimate_tag_sort(Item::u32, any, spec.isa));
  const bool is_one_slot =
      spec.sizes.is_exact() || (!graded_slot_of(spec.sizes.min).is_exact() && !deals);
  parts.set(argsort_part::kSortAllTags,
            estimate_tag_sort(Item::u32, is_one_slot ? spec.sizes : any, spec.isa));
  return parts;
}

}  // namespace

constinit const Family ArgsortByTags::kFamily{
    .name = "tags",
    .summary = "sorts tags of key prefix and index, and tags runs that tie afresh",
    .refusal = refuse_unless_plain_words,
    .propose =
        [](Candidates& candidates) {
          if (candidates.is_thorough || candidates.slot.sizes.min > kMostAlwaysRanked)
            candidates.add(spec_of(candidates.slot, candidates.level, ArgsortByTags{}));
        },
    .parts = argsort_by_tags_parts,
    .bind = [](const KernelSpec& spec, Kernel& kernel) { kernel.entry = argsort_entry(spec.item); },
};

constinit const Family StableKeys::kFamily = vector_part_family<schedule_stable_keys>(
    "stable-keys",
    "encodes keys so that those which count as equal are, and finds the first and last",
    refuse_unless_plain_words);

}  // namespace jitsort
