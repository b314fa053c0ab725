// One partition on several threads, in one pass over memory.
#pragma once

#include <cstddef>
#include <functional>

#include "kernels/parallel/workers.hpp"

namespace jitsort {

// partition(items, n) puts the left items of a stretch first, and returns how many there are.
using PartitionStretch = std::function<size_t(std::byte* items, size_t n)>;

// The same for all n items. Short of memory, the calling thread does it alone.
size_t partition_on_threads(std::byte* items, size_t n, size_t item_bytes,
                            const PartitionStretch& partition, const Workers& workers);

}  // namespace jitsort
