// Instruction-set levels, and what each can do. Only a back end asks which level it is.
#pragma once

#include <cstdint>
#include <string_view>

#include "kernels/model/by_id.hpp"

namespace jitsort {

enum class Isa : uint8_t { portable, scalar, avx2, avx512, neon };

struct IsaTraits {
  Isa id;
  std::string_view name;
  Isa below;  // the next lower level
  unsigned vector_bytes = 0;
  unsigned vector_registers = 0;
  bool has_64_bit_min_max = false;  // for integers
  bool compresses = false;          // one instruction packs the lanes that a mask selects
  // From this width of word on, some CPUs compare faster by exclusive-or. 0: at no width.
  unsigned xor_pays_from_bytes = 0;
  bool has_fast_float_min_max = false;  // with the ports and the latency of those for integers
};

inline constexpr auto kIsas = by_id<IsaTraits>({
    {Isa::portable, "portable", Isa::portable},
    {Isa::scalar, "scalar", Isa::portable},
    {Isa::avx2, "avx2", Isa::scalar, 32, 16, false, false, 8},
    {Isa::avx512, "avx512", Isa::avx2, 64, 32, true, true, 2},
    {Isa::neon, "neon", Isa::scalar, 16, 32, false, false, 0, true},
});

constexpr const IsaTraits& traits_of(Isa isa) { return kIsas[static_cast<size_t>(isa)]; }
constexpr bool generates_code(Isa isa) { return isa != Isa::portable; }
constexpr bool has_vectors(Isa isa) { return traits_of(isa).vector_bytes != 0; }
constexpr uint16_t widest_bits(Isa isa) {
  return static_cast<uint16_t>(8 * traits_of(isa).vector_bytes);
}
constexpr Isa without_vectors(Isa level) { return generates_code(level) ? Isa::scalar : level; }

inline constexpr uint16_t kNarrowestBits = 128;

// Then a vector network has little lead over a scalar one.
constexpr bool has_at_most_two_lanes(Isa isa, unsigned word_bytes) {
  return traits_of(isa).vector_bytes <= 2 * word_bytes;
}

// In the level's widest vectors.
constexpr bool xor_may_pay(Isa isa, unsigned word_bytes) {
  return traits_of(isa).xor_pays_from_bytes != 0 &&
         word_bytes >= traits_of(isa).xor_pays_from_bytes;
}

// Whether kernels for `isa` run at `level`.
constexpr bool includes(Isa level, Isa isa) {
  return level == isa || (generates_code(level) && includes(traits_of(level).below, isa));
}

}  // namespace jitsort
