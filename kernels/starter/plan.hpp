// Which kernels the starter set holds.
#pragma once

#include <vector>

#include "kernels/model/spec.hpp"

namespace jitsort {

// By ascending size. Empty where the level below serves, or the operation needs no starters.
std::vector<KernelSpec> plan_starters(const Problem& problem, Isa level);

}  // namespace jitsort
