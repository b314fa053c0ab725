#include <bit>

#include "kernels/drivers/blocks.hpp"
#include "kernels/families/definitions.hpp"
#include "kernels/schedule/bitonic_kernels.hpp"

namespace jitsort {
namespace {

constexpr unsigned kMaxBlockRows = 32;

const char* refuse_blocks(const KernelSpec& spec) {
  if (spec.sizes.max > max_blocks_items(spec.item)) return "blocks takes at most 16 KiB of items";
  if (spec.rows < kBlockQuarters || spec.rows > kMaxBlockRows || !std::has_single_bit(spec.rows)) {
    return "a block has 4, 8, 16 or 32 rows";
  }
  return nullptr;
}

Parts blocks_parts(const KernelSpec& spec) {
  const auto shared = [&](Family family, size_t rows = 0) {
    KernelSpec part = vector_part(spec, family);
    part.item = canonical_item(spec.item);
    part.direction = Direction::ascending;
    part.rows = static_cast<uint16_t>(rows);
    return part;
  };
  Parts parts(clean_block_part(kBlockQuarters) + 1);
  const size_t quarter = spec.rows / kBlockQuarters;
  parts[kScan] = vector_part(spec, Family::scan);
  parts[kPack] = vector_part(spec, Family::pack);
  parts[kPack]->rows = static_cast<uint16_t>(quarter);
  parts[kUnpack] = vector_part(spec, Family::unpack);
  parts[kFlip] = shared(Family::flip);
  parts[kHalve] = shared(Family::halve);
  // Every smaller size too, because the keys around a dominant one come back as a shorter array.
  for (size_t quarters = 1; quarters <= kBlockQuarters; ++quarters) {
    parts[sort_block_part(quarters)] = shared(Family::sort_block, quarters * quarter);
    parts[clean_block_part(quarters)] = shared(Family::clean_block, quarters * quarter);
  }
  return parts;
}

const char* refuse_rows(const KernelSpec& spec) {
  const bool has_rows = (family_of(spec).parameters & kRows) != 0;
  return has_rows && (spec.rows < 1 || spec.rows > kMaxBlockRows) ? "rows are r1 to r32" : nullptr;
}

const char* refuse_shared_part(const KernelSpec& spec) {
  if (spec.item != canonical_item(spec.item) || spec.direction != Direction::ascending) {
    return "scratch memory holds i16, i32, i64 or kvi64, ascending";
  }
  return refuse_rows(spec);
}

BitonicPlan sort_plan(const KernelSpec& spec) {
  return plan_bitonic_sort(spec.lanes(), spec.rows, cheapest_row_count(spec.rows));
}

BitonicPlan clean_plan(const KernelSpec& spec) {
  return plan_bitonic_clean(spec.lanes(), spec.rows);
}

template <BitonicPlan (*kPlan)(const KernelSpec&)>
constexpr FamilyTraits block_part(std::string_view name, std::string_view summary) {
  return {.name = name,
          .summary = summary,
          .operation = Operation::part,
          .parameters = kVectorBits | kRows,
          .refusal = refuse_shared_part,
          .generate =
              [](const KernelSpec& spec, bool with_listing) {
                return generate_vector_part(spec, with_listing, [&](RowOps& rows) {
                  schedule_scratch_block(rows, kPlan(spec), spec.rows);
                });
              },
          .network = [](const KernelSpec& spec) { return network_of(kPlan(spec)); }};
}

}  // namespace

constinit const FamilyTraits kBlocksFamily{
    .name = "blocks",
    .summary = "sorts blocks in vector registers and merges them through the first-level cache",
    .parameters = kVectorBits | kRows,
    .refusal = refuse_blocks,
    .parts = blocks_parts,
    .bind = [](const KernelSpec& spec, Kernel& kernel) { kernel.entry = blocks_entry(spec.item); },
};

constinit const FamilyTraits kSortBlockFamily =
    block_part<sort_plan>("sort-block", "sorts a block of scratch rows");
constinit const FamilyTraits kCleanBlockFamily =
    block_part<clean_plan>("clean-block", "finishes a merge within a block of scratch rows");
constinit const FamilyTraits kPackFamily{
    .name = "pack",
    .summary = "encodes items into scratch rows, and adds r rows of padding",
    .operation = Operation::part,
    .parameters = kVectorBits | kRows,
    .refusal = refuse_rows,
    .generate =
        [](const KernelSpec& spec, bool with_listing) {
          return generate_vector_part(spec, with_listing,
                                      [&](RowOps& rows) { schedule_pack(rows, spec.rows); });
        },
};
constinit const FamilyTraits kUnpackFamily =
    vector_part_family<schedule_unpack>("unpack", "decodes scratch rows into items");
constinit const FamilyTraits kFlipFamily = vector_part_family<schedule_flip>(
    "flip", "starts a merge: compares one run, mirrored, with the next", refuse_shared_part);
constinit const FamilyTraits kHalveFamily = vector_part_family<schedule_halve>(
    "halve", "continues a merge: compares two halves row by row", refuse_shared_part);

}  // namespace jitsort
