// Scalar steps -> AArch64 instructions.
#pragma once

#include <asmjit/arm/a64assembler.h>

#include <functional>

#include "kernels/codegen/arm64/aapcs64.hpp"
#include "kernels/codegen/assembly/assembly.hpp"

namespace jitsort {

using aapcs64::kConvention;

#if ASMJIT_LIBRARY_VERSION >= 0x011100
using AnyReg = asmjit::Reg;
#else
using AnyReg = asmjit::BaseReg;
#endif

class ScalarAssembler {
 public:
  explicit ScalarAssembler(const ScalarProgram& program);

  static asmjit::a64::Gp gp(Reg reg, unsigned bytes = 8);

  void enter();
  // `unwind` undoes the caller's own frame before a step that leaves.
  void emit(const ScalarStep& step, const std::function<void()>& unwind = {});
  void leave(bool to_part = false);

  // Emits ldp or stp and returns true if the two steps make one.
  bool emit_as_pair(const ScalarStep& first, const ScalarStep& second);

  void add_offset(const asmjit::a64::Gp& dst, const asmjit::a64::Gp& base, int64_t offset);

  // Two registers, general-purpose or the low halves of vectors.
  void push_pair(const AnyReg& first, const AnyReg& second);
  void pop_pair(const AnyReg& first, const AnyReg& second);
  // Touches each page on the way, so that it cannot step over a guard page. Negative bytes shrink.
  void grow_stack(int bytes);

  asmjit::a64::Assembler a;
  Assembly assembly;

 private:
  void emit_access(const ScalarStep& step);
  void emit_constant(const asmjit::a64::Gp& dst, uint64_t value);
  void emit_call(const ScalarStep& step);
  asmjit::a64::Gp load_part(int index);
  [[nodiscard]] unsigned saved_pairs() const;

  const ScalarProgram& program_;
  std::vector<asmjit::Label> labels_;
};

// No schedule sees these two. x16 is also the register through which a jump may reach `bti c`.
inline constexpr auto kAddressScratch = asmjit::a64::x16;
inline constexpr auto kOffsetScratch = asmjit::a64::x17;

}  // namespace jitsort
