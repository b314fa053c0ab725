#pragma once

#include "kernels/sort/bitonic/bitonic.hpp"

namespace jitsort {

// A bitonic sort of keys with their values. A network is not stable, so it declines if keys tie.
struct TwoArrays : Bitonic {
  static const Family kFamily;
};

// For the slot and the sizes that would choose the same. It may be refused.
KernelSpec shared_two_arrays(const Slot& slot, Isa isa, unsigned vector_bits);

}  // namespace jitsort
