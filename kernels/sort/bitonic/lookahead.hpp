// Before a layer, a shuffle may have to line partners up in one lane. It treats half of the vectors
// one way and half the other, and so parts some wires that were lined up. The choice of the halves
// decides which, and a cache faces the same choice: it is best to give up what is needed last.
#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <span>

#include "kernels/codegen/pattern.hpp"

namespace jitsort {

// From any wire to its partner in some layer, as numbers to xor with its vector and its lane.
struct Displacement {
  unsigned vector = 0;
  unsigned lane = 0;
};

// Splits a power-of-two number of vectors by the parity of some bits of their indices.
struct VectorHalves {
  unsigned bits = 0;

  [[nodiscard]] bool is_odd(unsigned vector) const { return std::popcount(bits & vector) % 2 != 0; }
};

// The halves for the layer `now` that leave the most of the next layers in no need of a shuffle.
inline VectorHalves choose_halves(unsigned vectors, Displacement now,
                                  std::span<const Displacement> later) {
  uint64_t choices = (uint64_t{1} << vectors) - 2;  // bit i stands for the halves with bits i
  const auto prefer = [&](unsigned vector, bool odd) {
    uint64_t kept = 0;
    for (uint64_t rest = choices; rest != 0; rest &= rest - 1) {
      if (VectorHalves{unsigned(std::countr_zero(rest))}.is_odd(vector) == odd)
        kept |= rest & -rest;
    }
    if (kept != 0) choices = kept;
  };
  prefer(now.vector, true);
  // A layer needs no shuffle if it is the sum of earlier ones and of something that stays lined up.
  std::array<Displacement, std::bit_width(kMaxLanes)> by_top_bit{};
  by_top_bit[std::bit_width(now.lane)] = now;
  for (Displacement layer : later) {
    if (std::has_single_bit(choices)) break;
    while (layer.lane != 0 && by_top_bit[std::bit_width(layer.lane)].lane != 0) {
      const Displacement earlier = by_top_bit[std::bit_width(layer.lane)];
      layer = {layer.vector ^ earlier.vector, layer.lane ^ earlier.lane};
    }
    layer.lane == 0 ? prefer(layer.vector, false)
                    : void(by_top_bit[std::bit_width(layer.lane)] = layer);
  }
  return {static_cast<unsigned>(std::countr_zero(choices))};
}

}  // namespace jitsort
