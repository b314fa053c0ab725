// The paper's conditional swaps, as steps.
#pragma once

#include <array>

#include "kernels/codegen/scalar_program.hpp"
#include "kernels/sort/network/network.hpp"

namespace jitsort {

// An item's key word and, if it has one, its payload word.
using ItemRegs = std::array<Reg, 2>;

// A swap in memory may overwrite the registers from this one on.
inline constexpr Reg kFirstPointerSwapReg = kContextReg + 1;

struct SwapContext {
  ScalarProgram& program;
  unsigned words;
  uint8_t word_bytes;
  bool is_signed;
  bool descending;
  Reg spare = kNoReg;

  void load_word(Reg dst, Reg base, int64_t offset) const;
  void store_word(Reg source, Reg base, int64_t offset) const;
};

// Exactly one of the two functions is set. A swap in registers may rename them.
struct SwapSchedule {
  Swap swap;
  void (*in_registers)(SwapContext& context, ItemRegs& low, ItemRegs& high);
  void (*in_memory)(SwapContext& context, int64_t low_offset, int64_t high_offset);
  bool splits;  // loads and stores move in between its selects
};

const SwapSchedule& schedule_of(Swap swap);

// Moves loads and stores up, one behind each select, as far as their registers allow.
void interleave_memory_steps(std::vector<ScalarStep>& steps);

}  // namespace jitsort
