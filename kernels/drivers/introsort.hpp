// Partitions until a base case, which takes any size from 2 to base_limit, can finish.
#pragma once

#include "kernels/drivers/introsort_loop.hpp"
#include "kernels/kernel.hpp"

namespace jitsort {

// Without the last two, it scans and partitions with scalar code.
enum IntrosortPart : unsigned { kBaseCase, kIntrosortScan, kPartition, kIntrosortParts };

inline constexpr unsigned kMinIntrosortBase = 32;
inline constexpr unsigned kMaxPartitionUnroll = 8;

Entry introsort_entry(Item item);

// Sorts any size, and needs no memory, no lock and no other kernel.
Kernel last_resort_kernel(Item item, Direction direction);

// The steps of an introsort kernel, for callers that spread them over threads.
struct IntrosortSteps {
  bool (*sort_if_monotonic)(void* data, size_t n, const Kernel& introsort);
  std::array<Piece, 2> (*split)(void* data, Piece piece, const Kernel& introsort);
  void (*finish)(void* data, Piece piece, const Kernel& introsort);
};
IntrosortSteps introsort_steps(Item item);

}  // namespace jitsort
