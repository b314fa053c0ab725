#include <bit>

#include "kernels/drivers/introsort.hpp"
#include "kernels/estimate.hpp"
#include "kernels/families/definitions.hpp"
#include "kernels/schedule/census.hpp"
#include "kernels/schedule/partition.hpp"

namespace jitsort {
namespace {

KernelSpec base_case(const KernelSpec& spec) {
  return estimate_any_size_kernel(spec.item, spec.direction, {2, spec.base_limit}, spec.isa);
}

const char* refuse_base_case(const KernelSpec& spec) {
  return spec.base_limit < kMinIntrosortBase ? "the base case is t32 or more"
                                             : refusal(base_case(spec));
}

const char* refuse_partition(const KernelSpec& spec) {
  if (spec.rows > kMaxPartitionUnroll || !std::has_single_bit(spec.rows))
    return "the unrolling is r1, r2, r4 or r8";
  const bool compresses = spec.isa == Isa::avx512 && word_bytes(spec.item) >= 4;
  if (spec.lanes() > (spec.isa == Isa::avx512 ? 16 : kMaxTabledLanes))
    return "16-bit keys are partitioned with v128 or, for avx512, v256";
  if (spec.to_memory > (compresses ? 1 : 0)) return "m is 0 or, for avx512 and 32 bits or more, 1";
  return nullptr;
}

Parts introsort_parts(const KernelSpec& spec) {
  Parts result(kIntrosortParts);
  const KernelSpec base = *(result[kBaseCase] = base_case(spec));
  if (spec.family == Family::quicksort) {
    result[kIntrosortScan] = vector_part(base, Family::scan);
    result[kPartition] = vector_part(spec, Family::partition);
    result[kPartition]->rows = spec.rows;
    result[kPartition]->to_memory = spec.to_memory;
    // Equality is the same for all types of a layout.
    result[kSift] = result[kPartition];
    result[kSift]->family = Family::sift;
    result[kSift]->item = unsigned_item(spec.item);
    result[kSift]->direction = Direction::ascending;
    if (!is_pair(spec.item)) {
      result[kCensus] = vector_part(base, Family::census);
      result[kCensus]->item = unsigned_item(spec.item);
      result[kCensus]->direction = Direction::ascending;
    }
  }
  return result;
}

template <GoesRight kWhich>
constexpr FamilyTraits dealing_family(std::string_view name, std::string_view summary) {
  return {.name = name,
          .summary = summary,
          .operation = Operation::part,
          .parameters = kVectorBits | kRows | kToMemory,
          .refusal = refuse_partition,
          .generate = [](const KernelSpec& spec, bool with_listing) {
            return generate_vector_code(
                spec, {spec.item, spec.direction}, with_listing, [&](RowOps& rows) {
                  schedule_partition(rows, spec.rows, spec.to_memory != 0, kWhich);
                });
          }};
}

void bind_introsort(const KernelSpec& spec, Kernel& kernel) {
  kernel.entry = introsort_entry(spec.item);
}

}  // namespace

constinit const FamilyTraits kIntrosortFamily{
    .name = "introsort",
    .summary = "partitions with branchless scalar code, down to a base case of t items",
    .parameters = kBaseLimit,
    .refusal = refuse_base_case,
    .parts = introsort_parts,
    .bind = bind_introsort,
};

constinit const FamilyTraits kQuicksortFamily{
    .name = "quicksort",
    .summary = "partitions in place with vectors, down to a base case of t items",
    .parameters = kVectorBits | kRows | kToMemory | kBaseLimit,
    .refusal =
        [](const KernelSpec& spec) {
          const char* const cause = refuse_partition(spec);
          return cause != nullptr ? cause : refuse_base_case(spec);
        },
    .parts = introsort_parts,
    .bind = bind_introsort,
};

constinit const FamilyTraits kCensusFamily =
    vector_part_family<schedule_census>("census", "counts the copies of four keys");

constinit const FamilyTraits kPartitionFamily = dealing_family<GoesRight::after_pivot>(
    "partition", "deals blocks of r vectors to the two ends of the array");
constinit const FamilyTraits kSiftFamily = dealing_family<GoesRight::equal_to_pivot>(
    "sift", "as partition, with the copies of one key going right");

}  // namespace jitsort
