#include "kernels/batch/passes/passes.hpp"

namespace jitsort {
namespace {

void sort_by_passes(std::byte* data, size_t columns, const ColumnsJob& job) {
  const auto row_bytes = static_cast<ptrdiff_t>(job.row_bytes);
  select_by_passes(data, columns,
                   {.row_bytes = row_bytes,
                    .out = data,
                    .out_row_bytes = row_bytes,
                    .kernel = job.kernel,
                    .length = job.length,
                    .ranks = {0, job.length},
                    .item = job.item});
}

// The format of a float and the direction are in the job.
Item type_of_column_words(Item item) {
  if (layout_of(item).kind != KeyKind::floating) return canonical_item(item);
  return item == Item::bf16 ? Item::f16 : item;
}

template <void (*kSchedule)(ItemOps&, bool)>
constexpr Family column_words_family(std::string_view name, std::string_view summary) {
  return {.name = name,
          .summary = summary,
          .is_part = true,
          .has_vectors = true,
          .refusal = [](const KernelSpec& spec) -> const char* {
            return spec.item == type_of_column_words(spec.item) && !is_pair(spec.item) &&
                           spec.direction == Direction::ascending
                       ? nullptr
                       : "this part is for i16, i32, i64, f16, f32 or f64, ascending";
          },
          .generate =
              [](const KernelSpec& spec, bool with_listing) {
                return generate_vector_code(spec, with_listing, [&](ItemOps& item_ops) {
                  kSchedule(item_ops, layout_of(spec.item).kind == KeyKind::floating);
                });
              }};
}

}  // namespace

const char* refuse_passes(const KernelSpec& spec) {
  if (is_pair(spec.item)) return "this family is for plain keys";
  if (spec.sizes.max > kMostLaneRows) return "this family takes at most 512 items";
  return std::bit_ceil(spec.sizes.max) * spec.vector_bits / 8 > kMostMatrixBytes
             ? "with v512, this family takes at most 256 items"
             : nullptr;
}

Parts passes_parts(const KernelSpec& spec) {
  const KernelSpec shared = spec.on(canonical_item(spec.item), Direction::ascending);
  const KernelSpec coder = spec.on(type_of_column_words(spec.item), Direction::ascending);
  Parts parts(passes_part::kCount);
  parts.set(passes_part::kEncode, coder, {});
  parts.set(passes_part::kDecode, coder, {});
  for (size_t n = spec.sizes.min; n <= spec.sizes.max; n = PassesShape(n).rows() + 1) {
    const PassesShape shape(n);
    parts.set(shape.sorter, shared, {static_cast<uint16_t>(shape.group_rows)});
    shape.tall.for_each_pass(1, [&]<class Kind>(Part<Kind> part, const Kind& kind, size_t, size_t) {
      parts.set(part, shared, kind);
    });
  }
  return parts;
}

constinit const Family ColumnPasses::kFamily{
    .name = "column-passes",
    .summary = "sorts one column a lane, in passes over the first-level cache",
    .has_vectors = true,
    .refusal = refuse_passes,
    .propose =
        [](Candidates& candidates) {
          if (candidates.is_thorough || candidates.slot.sizes.min > kMaxLaneItems)
            candidates.add(passes_for<ColumnPasses>(candidates.slot, candidates.level));
        },
    .parts = passes_parts,
    .bind = [](const KernelSpec&, Kernel& kernel) { kernel.entry = entry_for<sort_by_passes>; },
};

constinit const Family EncodeColumns::kFamily = column_words_family<schedule_encode_columns>(
    "encode-columns", "copies columns to scratch memory as integers, and counts their NaNs");
constinit const Family DecodeColumns::kFamily = column_words_family<schedule_decode_columns>(
    "decode-columns", "copies some rows of those columns back");

}  // namespace jitsort
