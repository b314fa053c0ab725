#include "kernels/model/operation.hpp"
#include "kernels/sort/bitonic/bitonic.hpp"
#include "kernels/sort/blocks/blocks.hpp"
#include "kernels/sort/estimate.hpp"
#include "kernels/sort/tagged/tagged.hpp"

namespace jitsort {
namespace {

const char* refuse_tagged(const KernelSpec& spec) {
  if (spec.sizes.max < kMinTaggedItems || spec.sizes.max > max_blocks_items(spec.item)) {
    return "tagged sort is for more than 32 items, and at most 16 KiB";
  }
  return refusal(spec.with(KeyRange{}));
}

// Tags fill half as many vectors, which starts to pay halfway to the largest bitonic kernel.
void propose_tagged(Candidates& candidates) {
  const Slot& slot = candidates.slot;
  if (slot.sizes.is_exact() || slot.sizes.max == kUnbounded) return;
  candidates.for_each_width([&](Isa isa, unsigned bits) {
    if (bits == widest_bits(isa) &&
        (candidates.is_thorough || 2 * vectors_filled(slot, bits) > most_useful_vectors(slot.item)))
      candidates.add(spec_of(slot, isa, TaggedSort{}));
  });
}

Parts tagged_parts(const KernelSpec& spec) {
  const SizeRange tags{std::max(spec.sizes.min, kMinTaggedItems), spec.sizes.max};
  Parts parts(tagged_part::kCount);
  parts.set(tagged_part::kScan, spec, {});
  parts.set(tagged_part::kKeyRange, spec, {});
  parts.set(tagged_part::kMakeTags, spec, {});
  parts.set(tagged_part::kSortTags, estimate_tag_sort(Item::u32, tags, spec.isa));
  parts.set(tagged_part::kSortUntagged, standby_sort(spec));
  return parts;
}

}  // namespace

constinit const Family TaggedSort::kFamily{
    .name = "tagged",
    .summary = "sorts 32-bit tags of key prefix and index, gathers the items, and repairs ties",
    .has_vectors = true,
    .refusal = refuse_tagged,
    .propose = propose_tagged,
    .parts = tagged_parts,
    .bind = [](const KernelSpec& spec, Kernel& kernel) { kernel.entry = tagged_entry(spec.item); },
};

}  // namespace jitsort
