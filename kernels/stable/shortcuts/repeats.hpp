// Shortcuts for an argsort whose keys repeat: one key in most places, or few keys in all.
#pragma once

#include "kernels/stable/ordering.hpp"

namespace jitsort {

// Returns whether one has applied. They make do with the Orderer's scratch memory, and may leave
// anything in the order array. n >= kFewestForShortcuts.
bool argsort_if_keys_repeat(const Orderer& orderer, const std::byte* keys, size_t n, Indices order);

}  // namespace jitsort
