#include "kernels/drivers/argsort.hpp"
#include "kernels/estimate.hpp"
#include "kernels/families/definitions.hpp"
#include "kernels/schedule/ranking.hpp"
#include "kernels/schedule/tags.hpp"

namespace jitsort {
namespace {

const char* refuse_item(const KernelSpec& spec) {
  return has_argsort_kernels(spec.item) ? nullptr
                                        : "argsort kernels are for plain keys of 32 or 64 bits";
}

const char* refuse_rank(const KernelSpec& spec) {
  if (!spec.sizes.is_exact() || spec.sizes.min < spec.lanes() || spec.sizes.min > kMaxRankedItems) {
    return "this family takes one size, from a vector's worth to 32";
  }
  return refuse_item(spec);
}

Parts tags_parts(const KernelSpec& spec) {
  Parts parts(kArgsortParts);
  if (has_vectors(spec.isa)) {
    KernelSpec keys = spec;
    keys.vector_bits = widest_bits(spec.isa);
    parts[kEncodeKeys] = vector_part(keys, Family::stable_keys);
    keys.item = canonical_item(spec.item);
    keys.direction = Direction::ascending;
    parts[kScanWords] = vector_part(keys, Family::scan);
    parts[kTagWords] = vector_part(keys, Family::make_tags);
  }
  const auto sorter = [&](Item tags, SizeRange sizes) {
    return estimate_tag_sorter(tags, sizes, spec.isa);
  };
  const bool deals = spec.sizes.max > kMostUndealtTags;
  // All sizes share these two, so their bounds do not follow the kernel's.
  const SizeRange any{2, deals ? kUnbounded : spec.sizes.max <= 512 ? 512 : kMostUndealtTags};
  parts[kSortNarrowTags] = sorter(Item::u32, any);
  if (deals) parts[kSortWideTags] = sorter(Item::u64, any);
  const bool is_one_slot = spec.sizes.is_exact() || (spec.sizes.min > 32 && !deals);
  parts[kSortAllTags] = is_one_slot ? sorter(Item::u32, spec.sizes) : parts[kSortNarrowTags];
  return parts;
}

}  // namespace

constinit const FamilyTraits kRankFamily{
    .name = "rank",
    .summary = "compares every key with every other, and counts those that precede it",
    .operation = Operation::argsort,
    .parameters = kVectorBits,
    .refusal = refuse_rank,
    .generate =
        [](const KernelSpec& spec, bool with_listing) {
          return generate_vector_part(
              spec, with_listing, [&](RowOps& rows) { schedule_ranking(rows, spec.sizes.min); });
        },
};

constinit const FamilyTraits kTagsFamily{
    .name = "tags",
    .summary = "sorts tags of key prefix and index, and tags runs that tie afresh",
    .operation = Operation::argsort,
    .refusal = refuse_item,
    .parts = tags_parts,
    .bind = [](const KernelSpec& spec, Kernel& kernel) { kernel.entry = argsort_entry(spec.item); },
};

constinit const FamilyTraits kStableKeysFamily = vector_part_family<schedule_stable_keys>(
    "stable-keys",
    "encodes keys so that those which count as equal are, and finds the first and last",
    refuse_item);

}  // namespace jitsort
