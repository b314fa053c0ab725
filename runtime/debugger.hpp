#pragma once

#include <span>

#include "kernels/store.hpp"

namespace jitsort {

// Gives gdb the names and frames of the kernels of one build, through its JIT interface. That costs
// a few hundred bytes a kernel and, without a debugger, no system call.
void announce_to_debugger(std::span<const PlacedCode> kernels);

}  // namespace jitsort
