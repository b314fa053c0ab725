// The standard calling convention for AArch64.
#pragma once

#include <array>

#include "kernels/codegen/calling_convention.hpp"

namespace jitsort::aapcs64 {

// x16 and x17 are the assembler's, x18 is the platform's, and x29 and x30 keep the frame chain.
inline constexpr std::array<uint8_t, 26> kRegisters{
    0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28};

// The low halves of v8 to v15 are the caller's.
inline constexpr std::array<uint8_t, 32> kVectorRegisters{
    0,  1,  2,  3,  4,  5,  6,  7,  16, 17, 18, 19, 20, 21, 22, 23,
    24, 25, 26, 27, 28, 29, 30, 31, 8,  9,  10, 11, 12, 13, 14, 15};

// The smallest guard is 4 KiB, and a caller may have left 1 KiB below its last store untouched.
inline constexpr CallingConvention kConvention{.registers = kRegisters,
                                               .first_preserved = 16,
                                               .vector_registers = kVectorRegisters,
                                               .first_preserved_vector = 24,
                                               .most_unprobed_bytes = 3072};

}  // namespace jitsort::aapcs64
