#pragma once

#include <string>
#include <vector>

#include "kernels/model/level.hpp"

namespace jitsort {

struct Cpu {
  std::string model;
  std::string features;                    // those that a level depends on
  std::vector<std::string> core_models{};  // of a chip with cores of several types, each alone
};

// Each back end defines these. The level comes at once. The name takes a file, or instructions that
// a virtual machine must emulate.
Isa detect_level();
Cpu detect_cpu();

}  // namespace jitsort
