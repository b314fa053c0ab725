#include <bit>

#include "kernels/drivers/blocks.hpp"
#include "kernels/families/definitions.hpp"
#include "kernels/schedule/bitonic_kernels.hpp"

namespace jitsort {
namespace {

constexpr unsigned kMaxBlockRows = 32;

const char* refuse_blocks(const KernelSpec& spec) {
  if (spec.sizes.max > max_blocks_items(spec.item)) return "blocks takes at most 16 KiB of items";
  if (spec.rows > kMaxBlockRows || !std::has_single_bit(spec.rows)) {
    return "a block has 1, 2, 4, 8, 16 or 32 rows";
  }
  return nullptr;
}

Parts blocks_parts(const KernelSpec& spec) {
  Parts parts(clean_block_part(spec.rows) + 1);
  const auto typed = [&](Family family) {
    return KernelSpec{.item = spec.item,
                      .direction = spec.direction,
                      .isa = spec.isa,
                      .family = family,
                      .vector_bits = spec.vector_bits};
  };
  const auto shared = [&](Family family, size_t rows = 0) {
    return KernelSpec{.item = canonical_item(spec.item),
                      .isa = spec.isa,
                      .family = family,
                      .vector_bits = spec.vector_bits,
                      .rows = static_cast<uint16_t>(rows)};
  };
  parts[kPack] = typed(Family::pack);
  parts[kUnpack] = typed(Family::unpack);

  const size_t fewest_rows = (spec.sizes.min - 1) / spec.lanes() + 1;
  const size_t most_rows = (spec.sizes.max - 1) / spec.lanes() + 1;
  if (most_rows > spec.rows) parts[kFlip] = shared(Family::flip);
  if (most_rows > 2 * size_t{spec.rows}) parts[kHalve] = shared(Family::halve);
  for (size_t rows = fewest_rows; rows <= most_rows; ++rows) {
    for (const size_t block : {std::min<size_t>(rows, spec.rows), (rows - 1) % spec.rows + 1}) {
      parts[sort_block_part(block)] = shared(Family::sort_block, block);
      if (rows > spec.rows) parts[clean_block_part(block)] = shared(Family::clean_block, block);
    }
  }
  return parts;
}

const char* refuse_none(const KernelSpec&) { return nullptr; }

const char* refuse_shared_part(const KernelSpec& spec) {
  if (spec.item != canonical_item(spec.item) || spec.direction != Direction::ascending) {
    return "scratch memory holds i16, i32, i64 or kvi64, ascending";
  }
  const bool has_rows = (family_of(spec).parameters & kRows) != 0;
  return has_rows && (spec.rows < 1 || spec.rows > kMaxBlockRows) ? "a block has 1 to 32 rows"
                                                                  : nullptr;
}

template <class Schedule>
MachineCode generate_part(const KernelSpec& spec, bool with_listing, Schedule schedule) {
  return generate_vector_code(spec, WordCodec(spec.item, spec.direction).canonical(), with_listing,
                              schedule);
}

template <void (*kSchedule)(RowOps&)>
MachineCode generate_stream(const KernelSpec& spec, bool with_listing) {
  return generate_part(spec, with_listing, kSchedule);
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
          .is_part = true,
          .parameters = kVectorBits | kRows,
          .refusal = refuse_shared_part,
          .generate =
              [](const KernelSpec& spec, bool with_listing) {
                return generate_part(spec, with_listing, [&](RowOps& rows) {
                  schedule_scratch_block(rows, kPlan(spec), spec.rows);
                });
              },
          .network = [](const KernelSpec& spec) { return network_of(kPlan(spec)); }};
}

template <void (*kSchedule)(RowOps&)>
constexpr FamilyTraits stream_part(std::string_view name, std::string_view summary,
                                   const char* (*refuse)(const KernelSpec&)) {
  return {.name = name,
          .summary = summary,
          .is_part = true,
          .parameters = kVectorBits,
          .refusal = refuse,
          .generate = generate_stream<kSchedule>};
}

}  // namespace

constinit const FamilyTraits kBlocksFamily{
    .name = "blocks",
    .summary = "sorts blocks in vector registers and merges them through the first-level cache",
    .parameters = kVectorBits | kRows,
    .refusal = refuse_blocks,
    .parts = blocks_parts,
    .bind =
        [](const KernelSpec& spec, Kernel& kernel) {
          kernel.entry = blocks_entry(spec.item);
          kernel.lanes = static_cast<uint16_t>(spec.lanes());
          kernel.rows = spec.rows;
        },
};

constinit const FamilyTraits kSortBlockFamily =
    block_part<sort_plan>("sort-block", "sorts a block of scratch rows");
constinit const FamilyTraits kCleanBlockFamily =
    block_part<clean_plan>("clean-block", "finishes a merge within a block of scratch rows");
constinit const FamilyTraits kPackFamily =
    stream_part<schedule_pack>("pack", "encodes items into scratch rows", refuse_none);
constinit const FamilyTraits kUnpackFamily =
    stream_part<schedule_unpack>("unpack", "decodes scratch rows into items", refuse_none);
constinit const FamilyTraits kFlipFamily = stream_part<schedule_flip>(
    "flip", "starts a merge: compares one run, mirrored, with the next", refuse_shared_part);
constinit const FamilyTraits kHalveFamily = stream_part<schedule_halve>(
    "halve", "continues a merge: compares two halves row by row", refuse_shared_part);

}  // namespace jitsort
