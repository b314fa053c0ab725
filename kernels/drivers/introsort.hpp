// Partitions until a base case, which takes any size from 2 to base_limit, can finish.
#pragma once

#include "kernels/drivers/introsort_loop.hpp"
#include "kernels/kernel.hpp"

namespace jitsort {

// With the base case alone, it scans and partitions with scalar code. Pairs have no census.
enum IntrosortPart : unsigned {
  kBaseCase,
  kIntrosortScan,
  kPartition,
  kSift,
  kCensus,
  kIntrosortParts
};

// The last resort has no parts at all.
inline const Kernel* introsort_part(const Kernel& introsort, IntrosortPart which) {
  return introsort.parts != nullptr ? introsort.parts[which] : nullptr;
}

inline constexpr unsigned kMinIntrosortBase = 32;

Entry introsort_entry(Item item);

// Sorts any size, and needs no memory, no lock and no other kernel.
Kernel last_resort_kernel(Item item, Direction direction);

// The steps of an introsort kernel, for callers that spread them over threads.
struct IntrosortSteps {
  bool (*sort_if_monotonic)(void* data, size_t n, const Kernel& introsort);
  std::optional<uint64_t> (*choose_limit)(void* data, Piece piece, const Kernel& introsort);
  size_t (*partition)(void* items, size_t n, uint64_t limit, const Kernel& introsort);
  void (*finish)(void* data, Piece piece, const Kernel& introsort);
};
IntrosortSteps introsort_steps(Item item);

}  // namespace jitsort
