// One array on several threads.
#pragma once

#include "kernels/kernel.hpp"
#include "runtime/workers.hpp"

namespace jitsort {

// `introsort` is the kernel for the largest sizes. Nothing here fails: short of memory or threads,
// the calling thread does the work.
void sort_on_threads(void* data, size_t n, Item item, const Kernel& introsort,
                     const Workers& workers);

}  // namespace jitsort
