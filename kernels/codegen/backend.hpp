// What x86/ and arm64/ each define. The build takes the one for its target; without asmjit, only
// that one's cpu.cpp, and no_backend.cpp.
#pragma once

#include <memory>

#include "kernels/codegen/scalar_program.hpp"
#include "kernels/codegen/vector_ops.hpp"
#include "kernels/model/level.hpp"
#include "kernels/model/machine_code.hpp"
#include "kernels/os/os.hpp"

namespace jitsort::backend {

// How exported source speaks of this architecture.
struct SourceTarget {
  std::string_view condition;               // for the preprocessor
  std::string_view (*test_for)(Isa level);  // a C expression; empty if every CPU has the level
  std::string_view instruction_directive;
  size_t unit_bytes;                      // of each number after that directive
  std::string_view landing_pad_property;  // its type, size and bits, for the ELF note
};
SourceTarget source_target();

Isa highest_isa();
ScalarTarget scalar_target();
os::UnwindRules unwind_rules();
std::unique_ptr<VectorOps> make_vector_ops(Isa isa, VectorProgram& program);

MachineCode assemble(const ScalarProgram& program);
MachineCode assemble(const VectorProgram& allocated);

}  // namespace jitsort::backend
