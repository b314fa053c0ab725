// What an assembler must know of the way that functions call each other. A program numbers its
// registers from 0, and the convention says which real register each number is.
#pragma once

#include <cstdint>
#include <span>

#include "kernels/codegen/scalar_program.hpp"

namespace jitsort {

struct CallingConvention {
  // Those that a kernel may use: its three arguments first, and last those that it must preserve.
  std::span<const uint8_t> registers;
  Reg first_preserved;

  std::span<const uint8_t> vector_registers;
  unsigned first_preserved_vector;

  // How far the stack may grow without a store, and still not step over a guard page.
  int most_unprobed_bytes;
};

}  // namespace jitsort
