// A partial sort by a top-k.
#pragma once

#include "kernels/model/kernel_source.hpp"

namespace jitsort {

// Fewer are partitioned in place sooner.
inline constexpr size_t kFewestForTopKInPlace = 512;

// As std::partial_sort, for at least that many items and k >= 1. It allocates nothing. Returns
// false, with nothing done, where another method is faster.
bool try_to_sort_top_k(const ItemLayout& type, void* data, size_t n, size_t k,
                       const KernelSource& source);

}  // namespace jitsort
