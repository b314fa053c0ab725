#pragma once

#include <vector>

#include "kernels/spec.hpp"
#include "tuner/effort.hpp"

namespace jitsort {

// What is worth timing for a slot. The first is the estimate; more effort only adds to the list.
std::vector<KernelSpec> candidates_for(Problem problem, SizeRange slot, Isa level,
                                       TuningEffort effort);

}  // namespace jitsort
