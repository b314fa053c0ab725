#include "kernels/drivers/blocks.hpp"
#include "kernels/drivers/tagged.hpp"
#include "kernels/estimate.hpp"
#include "kernels/families/definitions.hpp"
#include "kernels/schedule/tags.hpp"

namespace jitsort {
namespace {

const char* refuse_narrow_items(const KernelSpec& spec) {
  return word_bytes(spec.item) < 8 ? "tags are for 8- and 16-byte items" : nullptr;
}

const char* refuse_tagged(const KernelSpec& spec) {
  if (spec.sizes.max < kMinTaggedItems || spec.sizes.max > max_blocks_items(spec.item)) {
    return "tagged sort is for more than 32 items, and at most 16 KiB";
  }
  return refuse_narrow_items(spec);
}

Parts tagged_parts(const KernelSpec& spec) {
  Parts result(kTaggedParts);
  result[kTaggedScan] = vector_part(spec, Family::scan);
  result[kKeyRange] = vector_part(spec, Family::key_range);
  result[kMakeTags] = vector_part(spec, Family::make_tags);
  const SizeRange tags{std::max(spec.sizes.min, kMinTaggedItems), spec.sizes.max};
  result[kSortTags] = estimate_tag_sorter(Item::u32, tags, spec.isa);
  result[kSortUntagged] = standby_kernel(spec);
  return result;
}

}  // namespace

constinit const FamilyTraits kTaggedFamily{
    .name = "tagged",
    .summary = "sorts 32-bit tags of key prefix and index, gathers the items, and repairs ties",
    .parameters = kVectorBits,
    .refusal = refuse_tagged,
    .parts = tagged_parts,
    .bind = [](const KernelSpec& spec, Kernel& kernel) { kernel.entry = tagged_entry(spec.item); },
};

constinit const FamilyTraits kKeyRangeFamily = vector_part_family<schedule_key_range>(
    "key-range", "copies the items and finds their first and last keys", refuse_narrow_items);
constinit const FamilyTraits kMakeTagsFamily = vector_part_family<schedule_make_tags>(
    "make-tags", "turns keys into tags", [](const KernelSpec& spec) {
      return word_bytes(spec.item) < 4 ? "keys of 16 bits are not tagged" : nullptr;
    });

}  // namespace jitsort
