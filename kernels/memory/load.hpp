#pragma once

#include <cstring>

namespace jitsort {

// From an address of any alignment.
template <class Value>
Value load_unaligned(const void* address) {
  Value value;
  std::memcpy(&value, address, sizeof value);
  return value;
}

}  // namespace jitsort
