// The rows of the family table, and what their definitions share.
#pragma once

#include "kernels/families.hpp"
#include "kernels/schedule/register_allocator.hpp"
#include "kernels/schedule/row_ops.hpp"

namespace jitsort {

extern const FamilyTraits kNetworkFamily;
extern const FamilyTraits kOneVectorFamily, kTwoVectorsFamily, kBitonicFamily, kFloatBitonicFamily,
    kTwoArraysFamily, kScanFamily;
extern const FamilyTraits kTaggedFamily, kKeyRangeFamily, kMakeTagsFamily;
extern const FamilyTraits kBlocksFamily, kPackFamily, kUnpackFamily, kSortBlockFamily,
    kCleanBlockFamily, kFlipFamily, kHalveFamily;
extern const FamilyTraits kRssFamily, kVectorRssFamily, kInsertionRssFamily, kClassifyFamily;
extern const FamilyTraits kIntrosortFamily, kQuicksortFamily, kPartitionFamily, kSiftFamily,
    kCensusFamily;
extern const FamilyTraits kRowLanesFamily, kRowByRowFamily, kColumnLanesFamily,
    kColumnByColumnFamily, kRowSelectFamily;
extern const FamilyTraits kRankFamily, kTagsFamily, kStableKeysFamily;

// Schedule, allocate, assemble.
template <class Schedule>
MachineCode generate_vector_code(const KernelSpec& spec, WordCodec codec, bool with_listing,
                                 Schedule schedule) {
  VectorProgram program(spec.vector_bits / 8, word_bytes(spec.item), with_listing);
  program.instructions.reserve((spec.rows + 2U) * (has_payload(spec.item) ? 128 : 72));
  const std::unique_ptr<VectorOps> ops = backend::make_vector_ops(spec.isa, program);
  RowOps rows(*ops, spec.item, codec);
  schedule(rows);
  allocate_registers(program, traits_of(spec.isa).vector_registers);
  return backend::assemble(program);
}

// Parts work on canonical words.
template <class Schedule>
MachineCode generate_vector_part(const KernelSpec& spec, bool with_listing, Schedule schedule) {
  return generate_vector_code(spec, WordCodec(spec.item, spec.direction).canonical(), with_listing,
                              schedule);
}

template <void (*kSchedule)(RowOps&)>
constexpr FamilyTraits vector_part_family(std::string_view name, std::string_view summary,
                                          const char* (*refuse)(const KernelSpec&) = nullptr) {
  return {.name = name,
          .summary = summary,
          .operation = Operation::part,
          .parameters = kVectorBits,
          .refusal = refuse,
          .generate = [](const KernelSpec& spec, bool with_listing) {
            return generate_vector_part(spec, with_listing, kSchedule);
          }};
}

// The part of this family for the caller's item, direction and vectors.
inline KernelSpec vector_part(const KernelSpec& caller, Family family) {
  return {.item = caller.item,
          .direction = caller.direction,
          .isa = caller.isa,
          .family = family,
          .vector_bits = caller.vector_bits};
}

}  // namespace jitsort
