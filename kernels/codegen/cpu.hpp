#pragma once

#include <string>
#include <vector>

#include "kernels/model/level.hpp"

namespace jitsort {

struct Cpu {
  std::string model;
  std::string features;  // those that a level depends on
  Isa level = Isa::portable;
  std::vector<std::string> core_models{};  // of a chip with cores of several types, each alone
};

// Each back end defines it.
Cpu detect_cpu();

}  // namespace jitsort
