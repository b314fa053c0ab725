// The System V calling convention for x86-64.
#pragma once

#include <asmjit/x86.h>

#include <array>

#include "kernels/codegen/calling_convention.hpp"

namespace jitsort::system_v {

using Gp = asmjit::x86::Gp;

// rbp is last, because a vector kernel that spills needs it for its frame.
inline constexpr std::array<uint8_t, 15> kRegisters{
    Gp::kIdDi,  Gp::kIdSi, Gp::kIdDx,  Gp::kIdAx,  Gp::kIdCx,  Gp::kIdR8,  Gp::kIdR9, Gp::kIdR10,
    Gp::kIdR11, Gp::kIdBx, Gp::kIdR12, Gp::kIdR13, Gp::kIdR14, Gp::kIdR15, Gp::kIdBp};

inline constexpr std::array<uint8_t, 32> kVectorRegisters{
    0,  1,  2,  3,  4,  5,  6,  7,  8,  9,  10, 11, 12, 13, 14, 15,
    16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30, 31};

inline constexpr CallingConvention kConvention{.registers = kRegisters,
                                               .first_preserved = 9,
                                               .vector_registers = kVectorRegisters,
                                               .first_preserved_vector = 32,
                                               .most_unprobed_bytes = 4096};

}  // namespace jitsort::system_v
