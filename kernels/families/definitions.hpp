// The rows of the family table, and what their definitions share.
#pragma once

#include "kernels/families.hpp"
#include "kernels/schedule/register_allocator.hpp"
#include "kernels/schedule/rows.hpp"

namespace jitsort {

extern const FamilyTraits kNetworkFamily;
extern const FamilyTraits kOneVectorFamily, kTwoVectorsFamily, kBitonicFamily;
extern const FamilyTraits kBlocksFamily, kPackFamily, kUnpackFamily, kSortBlockFamily,
    kCleanBlockFamily, kFlipFamily, kHalveFamily;
extern const FamilyTraits kRssFamily, kVectorRssFamily, kClassifyFamily;
extern const FamilyTraits kIntrosortFamily;

// Schedule, allocate, assemble.
template <class Schedule>
MachineCode generate_vector_code(const KernelSpec& spec, WordCodec codec, bool with_listing,
                                 Schedule schedule) {
  VectorProgram program(spec.vector_bits / 8, word_bytes(spec.item), with_listing);
  const std::unique_ptr<VectorOps> ops = backend::make_vector_ops(spec.isa, program);
  RowOps rows(*ops, spec.item, codec);
  schedule(rows);
  allocate_registers(program, traits_of(spec.isa).vector_registers);
  return backend::assemble(program);
}

}  // namespace jitsort
