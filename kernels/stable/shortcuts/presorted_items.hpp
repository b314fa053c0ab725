// The stable sort of items that are mostly a few runs. It merges the items themselves.
#pragma once

#include "kernels/stable/key_layout.hpp"

namespace jitsort {

// Fewer are sorted as soon as merged.
inline constexpr size_t kFewestToMergeItems = 192;

// For an array of pairs or floats. Returns whether it was such. Throws std::bad_alloc before
// anything moves.
bool stable_sort_if_presorted(const KeyLayout& layout, void* data, size_t n,
                              const KernelFinder& finder);

}  // namespace jitsort
