#pragma once

#include "kernels/kernel.hpp"

namespace jitsort {

// Partitions until part 0, which takes any size from 2 to base_limit, can finish.
Entry introsort_entry(Item item);

inline constexpr unsigned kMinIntrosortBase = 16;

// Sorts any size, and needs no memory, no lock and no other kernel.
Kernel last_resort_kernel(Item item, Direction direction);

}  // namespace jitsort
