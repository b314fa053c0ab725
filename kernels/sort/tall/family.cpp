#include <bit>

#include "kernels/model/operation.hpp"
#include "kernels/networks/construct.hpp"
#include "kernels/networks/reorder.hpp"
#include "kernels/sort/bitonic/bitonic.hpp"
#include "kernels/sort/tall/tall.hpp"

namespace jitsort {
namespace {

constexpr std::array kGroupFields{number_field('r', offsetof(SortGroups, rows))};
constexpr std::array kRowPassFields{number_field('r', offsetof(HalveRows, rows))};
constexpr std::array kFlipColumnsFields{number_field('r', offsetof(FlipColumns, rows)),
                                        number_field('c', offsetof(FlipColumns, columns))};

const char* refuse_matrix(const KernelSpec& spec) {
  // 16-bit lanes take several instructions for each shuffle.
  return is_pair(spec.item) || word_bytes(spec.item) < 4
             ? "tall sort is for plain keys of 32 or 64 bits"
             : nullptr;
}

const char* refuse_tall(const KernelSpec& spec) {
  return spec.sizes.max > max_blocks_items(spec.item) ? "tall sort takes at most 16 KiB of items"
                                                      : refuse_matrix(spec);
}

// It overtakes a network in registers once that has to spill half of its vectors.
void propose_tall(Candidates& candidates) {
  const Slot& slot = candidates.slot;
  if (slot.sizes.max == kUnbounded) return;
  candidates.for_each_width([&](Isa isa, unsigned bits) {
    const size_t least =
        candidates.is_thorough ? kMostShortVectors : most_useful_vectors(slot.item);
    if (bits == widest_bits(isa) && vectors_filled(slot, bits) > least)
      candidates.add(spec_of(slot, isa, Tall{}));
  });
}

// Those for every smaller size too, because a shortcut hands back what it leaves unsorted.
Parts tall_parts(const KernelSpec& spec) {
  const KernelSpec shared = spec.on(canonical_item(spec.item), Direction::ascending);
  Parts parts(tall_part::kCount);
  parts.set(tall_part::kScan, spec, {});
  parts.set(tall_part::kMerge, spec, {});
  parts.set(tall_part::kPack, spec, {1});
  parts.set(tall_part::kUnpack, spec, {});
  if (const size_t most_short = kMostShortVectors * spec.lanes(); spec.sizes.min <= most_short) {
    parts.set(tall_part::kSortShort,
              spec_of(sort_slot(spec.item, spec.direction, {2, most_short}), spec.isa,
                      spec.vector_bits, Blocks{kMostShortVectors}));
  }
  for (unsigned choice = 0; choice < kGroupRows.size(); ++choice) {
    parts.set(tall_part::sort_groups(choice), shared, {kGroupRows[choice]});
    parts.set(tall_part::clean_groups(choice), shared, {{kGroupRows[choice]}});
  }
  const TallShape tallest(vectors_filled(spec, spec.vector_bits));
  for (TallShape shape(0); shape.layers <= tallest.layers; ++shape.layers) {
    shape.for_each_pass(spec.lanes(), [&]<class Kind>(Part<Kind> part, const Kind& kind, size_t,
                                                      size_t) { parts.set(part, shared, kind); });
  }
  return parts;
}

Network group_network(const KernelSpec& spec) {
  const unsigned rows = spec.as<SortGroups>().rows;
  return reorder_for_locality(
      spec.is<CleanGroups>() ? make_bitonic_cleaner(rows) : make_network(NetworkKind::best, rows),
      traits_of(spec.isa).vector_registers - 1);
}

const char* refuse_pass(const KernelSpec& spec, bool has_good_parameters, const char* otherwise) {
  const char* const cause = refuse_unless_canonical(spec);
  if (cause != nullptr) return cause;
  if (is_pair(spec.item)) return "this part is for plain keys";
  return has_good_parameters ? nullptr : otherwise;
}

bool is_power_of_two_up_to(unsigned number, unsigned most) {
  return number > 1 && number <= most && std::has_single_bit(number);
}

constexpr Family group_family(std::string_view name, std::string_view summary) {
  return {.name = name,
          .summary = summary,
          .is_part = true,
          .has_vectors = true,
          .fields = kGroupFields,
          .refusal =
              [](const KernelSpec& spec) {
                const uint16_t rows = spec.as<SortGroups>().rows;
                return refuse_pass(
                    spec,
                    std::ranges::count(kGroupRows, rows) != 0 ||
                        (spec.is<SortGroups>() && std::ranges::count(kShortGroupRows, rows) != 0),
                    "a group is r9, r10, r12, r14 or r16, or for sort-groups also r3, r5 or r7");
              },
          .generate =
              [](const KernelSpec& spec, bool with_listing) {
                return generate_canonical_code(spec, with_listing, [&](ItemOps& item_ops) {
                  schedule_groups(item_ops, group_network(spec), spec.is<SortGroups>());
                });
              },
          .network = group_network};
}

constexpr Family row_pass_family(std::string_view name, std::string_view summary) {
  return {.name = name,
          .summary = summary,
          .is_part = true,
          .has_vectors = true,
          .fields = kRowPassFields,
          .refusal =
              [](const KernelSpec& spec) {
                return refuse_pass(
                    spec, is_power_of_two_up_to(spec.as<HalveRows>().rows, 1U << kMostPassLayers),
                    "a pass is r2, r4, r8 or r16");
              },
          .generate =
              [](const KernelSpec& spec, bool with_listing) {
                return generate_canonical_code(spec, with_listing, [&](ItemOps& item_ops) {
                  schedule_row_pass(item_ops, spec.as<HalveRows>().rows, spec.is<FlipRows>());
                });
              }};
}

}  // namespace

// Its passes are sized for 16 registers, and were measured with those.
bool is_likely_to_beat_blocks(const KernelSpec& tall) {
  return refusal(tall) == nullptr &&
         traits_of(tall.isa).vector_registers == 1U << kMostPassLayers &&
         vectors_filled(tall, tall.vector_bits) > most_useful_vectors(tall.item);
}

constinit const Family Tall::kFamily{
    .name = "tall",
    .summary = "sorts the columns of a tall matrix in the first-level cache, and merges them",
    .has_vectors = true,
    .refusal = refuse_tall,
    .propose = propose_tall,
    .parts = tall_parts,
    .bind = [](const KernelSpec& spec, Kernel& kernel) { kernel.entry = tall_entry(spec.item); },
};

constinit const Family SortGroups::kFamily =
    group_family("sort-groups", "sorts the columns of each group of r rows");
constinit const Family CleanGroups::kFamily =
    group_family("clean-groups", "finishes a merge within each group of r rows");
constinit const Family FlipRows::kFamily =
    row_pass_family("flip-rows", "starts a merge within each column, r rows at a time");
constinit const Family HalveRows::kFamily =
    row_pass_family("halve-rows", "continues a merge within each column, r rows at a time");

constinit const Family FlipColumns::kFamily{
    .name = "flip-columns",
    .summary = "starts the merges that make runs of c columns, r rows and their mirrors at a time",
    .is_part = true,
    .has_vectors = true,
    .fields = kFlipColumnsFields,
    .refusal =
        [](const KernelSpec& spec) {
          if (const char* const cause = refuse_matrix(spec)) return cause;
          const auto pass = spec.as<FlipColumns>();
          return refuse_pass(
              spec,
              is_power_of_two_up_to(pass.rows, 1U << kMostColumnPassLayers) &&
                  is_power_of_two_up_to(pass.columns, spec.lanes()),
              "the rows are r2, r4 or r8, and c is a power of two from 2 to the lanes");
        },
    .generate =
        [](const KernelSpec& spec, bool with_listing) {
          return generate_canonical_code(spec, with_listing, [&](ItemOps& item_ops) {
            schedule_flip_columns(item_ops, spec.as<FlipColumns>());
          });
        },
};

constinit const Family UnpackColumns::kFamily = vector_part_family<schedule_unpack_columns>(
    "unpack-columns", "decodes the columns of a matrix into one array", refuse_matrix);

}  // namespace jitsort
