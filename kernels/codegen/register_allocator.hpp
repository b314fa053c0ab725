#pragma once

#include "kernels/codegen/vector_program.hpp"

namespace jitsort {

// Drops unused results, then replaces values by register numbers, the lowest free one first.
// It evicts the value whose next use is furthest away, and reloads constants rather than save them.
void allocate_registers(VectorProgram& program);

inline constexpr unsigned kMaskRegisters = 7;

}  // namespace jitsort
