#pragma once

#include "kernels/kernel.hpp"

namespace jitsort {

// Partitions until part 0, which takes any size from 2 to base_limit, can finish.
Entry introsort_entry(Item item);

// The last resort: needs no memory, no lock and no other kernel.
void sort_without_kernels(Item item, Direction direction, void* data, size_t n);

inline constexpr unsigned kMinIntrosortBase = 16;

}  // namespace jitsort
