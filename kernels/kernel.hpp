#pragma once

#include <cstddef>
#include <cstdint>

#include "kernels/key_order.hpp"

namespace jitsort {

// Returns 0, so that the dispatcher can jump to it. A sort kernel's context is its own Kernel;
// a part says what it takes.
using Entry = int (*)(void* data, size_t n, void* context);

// Something that can be run. Generated code reads the first two fields.
struct Kernel {
  Entry entry = nullptr;
  const Kernel* const* parts = nullptr;  // the kernels that it calls, as its family lists them
  uintptr_t alignment = 1;               // of the items
  uint32_t code_bytes = 0;               // if generated

  // For the C++ drivers.
  KeyRank rank{};
  uint16_t lanes = 0;
  uint16_t rows = 0;
  uint16_t oversampling = 0;
  uint16_t base_limit = 0;  // the largest size that it hands to a base case

  int sort(void* data, size_t n) const { return entry(data, n, const_cast<Kernel*>(this)); }
};

}  // namespace jitsort
