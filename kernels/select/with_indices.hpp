// Selection that gives indices, and agrees with argsort at the ranks asked for. The layout is not
// direct. Each throws std::bad_alloc before it writes anything.
#pragma once

#include "kernels/batch/arrays.hpp"
#include "kernels/stable/ordering.hpp"

namespace jitsort {

// Writes all n indices, split at k.
void argselect(const KeyLayout& layout, const void* keys, size_t n, size_t k, Indices order,
               const KernelFinder& finder);

// Writes each row's indices of these ranks and, unless `out` is null, its items, back to back.
void select_with_indices(const KeyLayout& layout, const void* data, const Arrays& rows, Ranks ranks,
                         void* out, Indices indices, const KernelFinder& finder,
                         const Workers& workers);

}  // namespace jitsort
