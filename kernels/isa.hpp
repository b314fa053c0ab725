// Instruction-set levels.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>

namespace jitsort {

enum class Isa : uint8_t { portable, scalar, avx2, avx512, neon };

struct IsaTraits {
  std::string_view name;
  Isa below;  // the next lower level
  unsigned vector_bytes;
  unsigned vector_registers;
};

inline constexpr std::array<IsaTraits, 5> kIsas{{
    {"portable", Isa::portable, 0, 0},
    {"scalar", Isa::portable, 0, 0},
    {"avx2", Isa::scalar, 32, 16},
    {"avx512", Isa::avx2, 64, 32},
    {"neon", Isa::scalar, 16, 32},
}};

constexpr const IsaTraits& traits_of(Isa isa) { return kIsas[static_cast<size_t>(isa)]; }
constexpr bool has_vectors(Isa isa) { return traits_of(isa).vector_bytes != 0; }
constexpr uint16_t widest_bits(Isa isa) {
  return static_cast<uint16_t>(8 * traits_of(isa).vector_bytes);
}
constexpr Isa without_vectors(Isa level) { return level == Isa::portable ? level : Isa::scalar; }

// Whether kernels for `isa` run at `level`.
constexpr bool includes(Isa level, Isa isa) {
  return level == isa || (level != Isa::portable && includes(traits_of(level).below, isa));
}

}  // namespace jitsort
