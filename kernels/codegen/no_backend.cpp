// The back end of a build without asmjit. Its highest level keeps every caller from the rest.
#include "kernels/codegen/backend.hpp"
#include "kernels/model/text.hpp"

namespace jitsort {
namespace {

[[noreturn]] void refuse_to_generate() { throw Unsupported("this build cannot generate code"); }

}  // namespace

Isa backend::highest_isa() { return Isa::portable; }
ScalarTarget backend::scalar_target() { refuse_to_generate(); }
std::unique_ptr<VectorOps> backend::make_vector_ops(Isa, VectorProgram&) { refuse_to_generate(); }
MachineCode backend::assemble(const ScalarProgram&) { refuse_to_generate(); }
MachineCode backend::assemble(const VectorProgram&) { refuse_to_generate(); }

}  // namespace jitsort
