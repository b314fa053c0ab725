// The argsort of keys that are mostly a few runs.
#pragma once

#include "kernels/stable/ordering.hpp"

namespace jitsort {

// Returns whether they are. It makes do with the Orderer's scratch memory, and may leave anything
// in the order array. n >= kFewestForShortcuts.
bool argsort_if_presorted(const Orderer& orderer, const std::byte* keys, size_t n, Indices order);

}  // namespace jitsort
