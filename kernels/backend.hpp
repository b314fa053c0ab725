// What kernels/x86 and kernels/arm64 each define. The build takes the one for its target;
// without asmjit, only that one's cpu.cpp, and portable/no_backend.cpp.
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
  std::vector<uint8_t> call_frame{};  // DWARF instructions
  std::string listing{};              // only of a program with notes
};

// What a debugger must know. Registers have their DWARF numbers.
struct DebugTarget {
  uint16_t elf_machine;
  uint8_t stack_pointer;
  uint8_t return_address;
  uint8_t entry_depth;  // bytes that a call pushes
};

namespace backend {

Isa highest_isa();
int code_protection();  // flags to add to PROT_READ | PROT_EXEC
// Makes every thread of the process discard the instructions that it has fetched ahead. False if
// the system cannot.
bool synchronise_cores();
ScalarTarget scalar_target();
DebugTarget debug_target();
std::unique_ptr<VectorOps> make_vector_ops(Isa isa, VectorProgram& program);

MachineCode assemble(const ScalarProgram& program);
MachineCode assemble(const VectorProgram& allocated);

}  // namespace backend
}  // namespace jitsort
