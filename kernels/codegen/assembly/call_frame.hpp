// Records where a kernel keeps its caller's frame, as DWARF call-frame instructions, so that a
// debugger can unwind it. Each call follows the instruction that it describes.
#pragma once

#include <asmjit/core.h>

#include <cstdint>
#include <vector>

#include "kernels/codegen/backend.hpp"

namespace jitsort {

// Registers have their DWARF numbers.
class CallFrame {
 public:
  explicit CallFrame(const asmjit::BaseAssembler& assembler) : assembler_(assembler) {}

  void grew(int bytes);  // the stack, by a negative amount too
  void saved(unsigned reg, int bytes_above_stack_pointer = 0);
  void restored(unsigned reg);
  // The register has the stack pointer's value, and stands in for it from here on.
  void is_based_on(unsigned reg);

  // Round an exit that other code follows.
  void remember();
  void resume();

  std::vector<uint8_t> instructions;

 private:
  void add(uint8_t opcode, std::initializer_list<unsigned> operands = {});

  const asmjit::BaseAssembler& assembler_;
  size_t offset_ = 0;
  int depth_ = backend::unwind_rules().entry_depth;
  int remembered_depth_ = 0;
};

}  // namespace jitsort
