#include <bit>

#include "kernels/model/operation.hpp"
#include "kernels/sort/bitonic/bitonic.hpp"
#include "kernels/sort/blocks/blocks.hpp"

namespace jitsort {
namespace {

constexpr unsigned kMaxBlockVectors = 32;

constexpr std::array kBlocksFields{number_field('r', offsetof(Blocks, block_vectors))};
constexpr std::array kPackFields{number_field('r', offsetof(Pack, padding_vectors))};
constexpr std::array kSortBlockFields{number_field('r', offsetof(SortBlock, vectors))};

const char* refuse_blocks(const KernelSpec& spec) {
  const unsigned vectors = spec.as<Blocks>().block_vectors;
  if (spec.sizes.max > max_blocks_items(spec.item)) return "blocks takes at most 16 KiB of items";
  if (vectors < kBlockQuarters || vectors > kMaxBlockVectors || !std::has_single_bit(vectors)) {
    return "a block has 4, 8, 16 or 32 vectors";
  }
  return nullptr;
}

// Merging through memory starts to pay only where the registers run out.
void propose_blocks(Candidates& candidates) {
  const Slot& slot = candidates.slot;
  if (slot.sizes.is_exact() || slot.sizes.max == kUnbounded) return;
  candidates.for_each_width([&](Isa isa, unsigned bits) {
    if (bits != widest_bits(isa)) return;
    const bool is_likely =
        vectors_filled(slot, bits) > most_useful_vectors(slot.item) && !has_payload(slot.item);
    for (const uint16_t vectors : {8, 16, 32}) {
      if (candidates.is_thorough || (is_likely && vectors == vectors_in_registers(slot.item, isa)))
        candidates.add(spec_of(slot, isa, Blocks{vectors}));
    }
  });
}

Parts blocks_parts(const KernelSpec& spec) {
  const KernelSpec shared = spec.on(canonical_item(spec.item), Direction::ascending);
  const auto quarter = static_cast<uint16_t>(spec.as<Blocks>().block_vectors / kBlockQuarters);
  Parts parts(blocks_part::kCount);
  parts.set(blocks_part::kScan, spec, {});
  parts.set(blocks_part::kMerge, spec, {});
  parts.set(blocks_part::kPack, spec, {quarter});
  parts.set(blocks_part::kUnpack, spec, {});
  parts.set(blocks_part::kFlip, shared, {});
  parts.set(blocks_part::kHalve, shared, {});
  // Every smaller size too, because the keys around a dominant one come back as a shorter array.
  for (unsigned quarters = 1; quarters <= kBlockQuarters; ++quarters) {
    const SortBlock block{static_cast<uint16_t>(quarters * quarter)};
    parts.set(blocks_part::sort_block(quarters), shared, block);
    parts.set(blocks_part::clean_block(quarters), shared, {block});
  }
  return parts;
}

const char* refuse_vector_count(unsigned vectors) {
  return vectors < 1 || vectors > kMaxBlockVectors ? "the vectors are r1 to r32" : nullptr;
}

BitonicPlan sort_block_plan(const KernelSpec& spec) {
  const unsigned vectors = spec.as<SortBlock>().vectors;
  return plan_bitonic_sort(spec.lanes(), vectors, cheapest_vector_count(vectors));
}

BitonicPlan clean_block_plan(const KernelSpec& spec) {
  return plan_bitonic_clean(spec.lanes(), spec.as<CleanBlock>().vectors);
}

template <BitonicPlan (*kPlan)(const KernelSpec&)>
constexpr Family block_part_family(std::string_view name, std::string_view summary) {
  return {.name = name,
          .summary = summary,
          .is_part = true,
          .has_vectors = true,
          .fields = kSortBlockFields,
          .refusal =
              [](const KernelSpec& spec) {
                const char* const cause = refuse_unless_canonical(spec);
                return cause != nullptr ? cause : refuse_vector_count(spec.as<SortBlock>().vectors);
              },
          .generate =
              [](const KernelSpec& spec, bool with_listing) {
                const unsigned vectors = spec.as<SortBlock>().vectors;
                const auto schedule = [&](ItemOps& item_ops) {
                  schedule_scratch_block(item_ops, kPlan(spec), vectors);
                };
                return generate_canonical_code(spec, with_listing, schedule, vectors);
              },
          .network = [](const KernelSpec& spec) { return network_of(kPlan(spec)); }};
}

}  // namespace

constinit const Family Blocks::kFamily{
    .name = "blocks",
    .summary = "sorts blocks in vector registers and merges them through the first-level cache",
    .has_vectors = true,
    .fields = kBlocksFields,
    .refusal = refuse_blocks,
    .propose = propose_blocks,
    .parts = blocks_parts,
    .bind = [](const KernelSpec& spec, Kernel& kernel) { kernel.entry = blocks_entry(spec.item); },
};

constinit const Family SortBlock::kFamily =
    block_part_family<sort_block_plan>("sort-block", "sorts a block of scratch vectors");
constinit const Family CleanBlock::kFamily = block_part_family<clean_block_plan>(
    "clean-block", "finishes a merge within a block of scratch vectors");

constinit const Family Pack::kFamily{
    .name = "pack",
    .summary = "encodes items into scratch vectors, and adds r vectors of padding",
    .is_part = true,
    .has_vectors = true,
    .fields = kPackFields,
    .refusal =
        [](const KernelSpec& spec) { return refuse_vector_count(spec.as<Pack>().padding_vectors); },
    .generate =
        [](const KernelSpec& spec, bool with_listing) {
          return generate_canonical_code(spec, with_listing, [&](ItemOps& item_ops) {
            schedule_pack(item_ops, spec.as<Pack>().padding_vectors);
          });
        },
};
constinit const Family Unpack::kFamily =
    vector_part_family<schedule_unpack>("unpack", "decodes scratch vectors into items");
constinit const Family Flip::kFamily = vector_part_family<schedule_flip>(
    "flip", "starts a merge: compares one run, mirrored, with the next", refuse_unless_canonical);
constinit const Family Halve::kFamily = vector_part_family<schedule_halve>(
    "halve", "continues a merge: compares two halves vector by vector", refuse_unless_canonical);

}  // namespace jitsort
