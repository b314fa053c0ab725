#pragma once

#include <string>

#include "kernels/isa.hpp"

namespace jitsort {

struct Cpu {
  std::string model;
  std::string features;  // those that a level depends on
  Isa level = Isa::portable;
};

// Each back end defines it.
Cpu detect_cpu();

}  // namespace jitsort
