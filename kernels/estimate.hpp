// Kernels chosen by rule, for the base cases of other kernels and for the `estimate` effort.
#pragma once

#include "kernels/spec.hpp"

namespace jitsort {

KernelSpec estimate_kernel(Item item, Direction direction, SizeRange sizes, Isa level);

// For a range that no single network serves. It is refused if the range goes too high.
KernelSpec estimate_any_size_kernel(Item item, Direction direction, SizeRange sizes, Isa level);

// The rows that stay in registers together at this level.
unsigned register_rows(Item item, Isa level);

}  // namespace jitsort
