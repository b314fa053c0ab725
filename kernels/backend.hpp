// What kernels/x86 and kernels/arm64 each define. The build takes the one for its target.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "kernels/isa.hpp"
#include "kernels/schedule/scalar_program.hpp"
#include "kernels/schedule/vector_ops.hpp"

namespace jitsort {

// Position-independent: instructions from the entry on, then constants.
struct MachineCode {
  static constexpr size_t kAlignment = 64;

  std::vector<uint8_t> bytes;
  size_t instruction_bytes = 0;
  std::string listing{};  // only of a program with notes
};

namespace backend {

Isa highest_isa();
int code_protection();  // flags to add to PROT_READ | PROT_EXEC
ScalarTarget scalar_target();
std::unique_ptr<VectorOps> make_vector_ops(Isa isa, VectorProgram& program);

MachineCode assemble(const ScalarProgram& program);
MachineCode assemble(const VectorProgram& allocated);

}  // namespace backend
}  // namespace jitsort
