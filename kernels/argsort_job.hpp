#pragma once

#include <cstddef>

#include "kernels/kernel.hpp"

namespace jitsort {

// The context of an argsort kernel, whose `data` is the keys.
struct ArgsortJob {
  const Kernel* self;
  void* order;
  size_t is_wide;         // non-zero: indices have 64 bits, not 32
  std::byte* scratch;     // of argsort_scratch_bytes; canonical keys may lie at its start
  unsigned crowded_bits;  // top bits of the keys that are unlikely to tell them apart
};

}  // namespace jitsort
