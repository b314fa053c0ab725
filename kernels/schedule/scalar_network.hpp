#pragma once

#include "kernels/schedule/scalar_program.hpp"
#include "kernels/spec.hpp"

namespace jitsort {

// A network with one of the generated swaps. BN-R calls parts 0 and 1 for its halves.
void schedule_scalar_network(const KernelSpec& spec, ScalarTarget target, ScalarProgram& program);

}  // namespace jitsort
