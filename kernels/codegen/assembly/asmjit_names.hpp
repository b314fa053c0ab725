// asmjit 1.18 renamed its methods to snake_case. These call them in every version from 1.9 on.
#pragma once

#include <asmjit/core.h>

#include <span>

#if ASMJIT_LIBRARY_VERSION >= 0x011200
#define JITSORT_ASMJIT_NAME(now, before) now
#else
#define JITSORT_ASMJIT_NAME(now, before) before
#endif

namespace jitsort {

inline constexpr asmjit::Error kAsmjitOutOfMemory =
    asmjit::JITSORT_ASMJIT_NAME(Error::kOutOfMemory, kErrorOutOfMemory);

inline asmjit::Label new_label(asmjit::BaseAssembler& assembler) {
  return assembler.JITSORT_ASMJIT_NAME(new_label, newLabel)();
}

inline void emit_with(asmjit::BaseAssembler& assembler, asmjit::InstId id,
                      std::span<const asmjit::Operand> operands) {
  assembler.JITSORT_ASMJIT_NAME(emit_op_array, emitOpArray)(id, operands.data(), operands.size());
}

// The function is found in the namespace of its argument.
template <class CondCode>
CondCode negated(CondCode condition) {
  return JITSORT_ASMJIT_NAME(negate_cond, negateCond)(condition);
}

}  // namespace jitsort
