// Scalar steps -> x86-64 instructions.
#pragma once

#include <asmjit/x86.h>

#include <functional>

#include "kernels/codegen/assembly/assembly.hpp"
#include "kernels/codegen/x86/system_v.hpp"

namespace jitsort {

using system_v::kConvention;

class ScalarAssembler {
 public:
  explicit ScalarAssembler(const ScalarProgram& program);

  static asmjit::x86::Gp gp(Reg reg, unsigned bytes = 8);

  void enter();
  // `unwind` undoes the caller's own frame before a step that leaves.
  void emit(const ScalarStep& step, const std::function<void()>& unwind = {});
  void leave(bool to_part = false);

  // Of a callee-saved register, or one that is only kept across a call.
  void push(const asmjit::x86::Gp& reg);
  void pop(const asmjit::x86::Gp& reg);
  // Touches each page on the way, so that it cannot step over a guard page. Up to `slack` more
  // bytes may be taken after it. The top of the stack has just been written.
  void grow_stack(int bytes, int slack);
  static unsigned dwarf_number(const asmjit::x86::Gp& reg);

  asmjit::x86::Assembler a;
  Assembly assembly;

 private:
  void emit_address(const ScalarStep& step);
  void emit_flip_negative(const ScalarStep& step);
  void emit_call(const ScalarStep& step);
  asmjit::x86::Mem load_part(int index);

  const ScalarProgram& program_;
  std::vector<asmjit::Label> labels_;
};

}  // namespace jitsort
