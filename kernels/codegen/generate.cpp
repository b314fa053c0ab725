#include "kernels/codegen/generate.hpp"

#include "kernels/codegen/backend.hpp"
#include "kernels/codegen/item_ops.hpp"
#include "kernels/codegen/register_allocator.hpp"

namespace jitsort {
namespace {

MachineCode generate_with_codec(const KernelSpec& spec, WordCodec codec, bool with_listing,
                                const VectorSchedule& schedule, unsigned vectors) {
  VectorProgram program(spec.vector_bits / 8, word_bytes(spec.item),
                        traits_of(spec.isa).vector_registers, with_listing);
  // About what a bitonic sort takes for each vector, so that the list seldom has to move.
  program.instructions.reserve((vectors + 2U) * (has_payload(spec.item) ? 128 : 72));
  const std::unique_ptr<VectorOps> ops = backend::make_vector_ops(spec.isa, program);
  ItemOps item_ops(*ops, spec.item, codec);
  schedule(item_ops);
  allocate_registers(program);
  return backend::assemble(program);
}

}  // namespace

MachineCode generate_vector_code(const KernelSpec& spec, bool with_listing,
                                 const VectorSchedule& schedule, unsigned vectors) {
  return generate_with_codec(spec, {spec.item, spec.direction}, with_listing, schedule, vectors);
}

MachineCode generate_canonical_code(const KernelSpec& spec, bool with_listing,
                                    const VectorSchedule& schedule, unsigned vectors) {
  return generate_with_codec(spec, WordCodec(spec.item, spec.direction).canonical(), with_listing,
                             schedule, vectors);
}

MachineCode generate_scalar_code(const KernelSpec& spec, bool with_listing,
                                 void (*schedule)(const KernelSpec&, ScalarProgram&)) {
  ScalarProgram program{Notes(with_listing)};
  schedule(spec, program);
  return backend::assemble(program);
}

std::optional<MachineCode> generate_code(const KernelSpec& spec, bool with_listing) {
  if (!includes(backend::highest_isa(), spec.isa)) {
    throw Unsupported(concat(spec.name(), generates_code(backend::highest_isa())
                                              ? " is for another architecture"
                                              : " needs a build with asmjit"));
  }
  if (!is_generated(spec)) return std::nullopt;
  return spec.family->generate(spec, with_listing);
}

}  // namespace jitsort
