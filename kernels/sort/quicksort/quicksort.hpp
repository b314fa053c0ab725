// Partitions until a base case, which takes any size from 2 to base_limit, can finish.
#pragma once

#include "kernels/sort/merge/merger.hpp"
#include "kernels/sort/quicksort/census.hpp"
#include "kernels/sort/quicksort/introsort_loop.hpp"
#include "kernels/sort/quicksort/partition.hpp"
#include "kernels/sort/shortcuts/order_scan.hpp"
#include "kernels/sort/sieve/passes.hpp"
#include "kernels/sort/sort.hpp"

namespace jitsort {

// With scalar code.
struct Introsort {
  uint16_t base_limit;

  static const Family kFamily;
};

// With vectors.
struct Quicksort {
  uint16_t unroll;
  uint16_t to_memory;
  uint16_t base_limit;

  static const Family kFamily;
};

// The parameters of the driver that both families share.
struct IntrosortDriverParameters {
  uint16_t base_limit;
  Item item;
  Direction direction;
};

// Introsort has the base case alone, and the last resort none of them. Pairs have no census.
namespace quicksort_part {
inline constexpr Part<Sort> kBaseCase{0};
inline constexpr Part<OrderScan> kScan{1};
inline constexpr Part<Partition> kPartition{2};
inline constexpr Part<Sift> kSift{3};
inline constexpr Part<Census> kCensus{4};
inline constexpr Part<Merge> kMerge{5};
// For a top-k alone.
inline constexpr Part<Sieve> kSieve{6};
inline constexpr Part<BlockMinima> kBlockMinima{7};
inline constexpr Part<ColumnMinima> kColumnMinima{8};
inline constexpr size_t kCount = 9;
}  // namespace quicksort_part

inline constexpr unsigned kMinIntrosortBase = 32;

Entry introsort_entry(Item item);

// Sorts any size, and needs no memory, no lock and no other kernel.
const Kernel& last_resort_kernel(Item item, Direction direction);

// The steps of an introsort kernel, for callers that spread them over threads.
struct IntrosortSteps {
  // On one thread, if that is likely to beat so many.
  bool (*sort_if_presorted)(void* data, size_t n, size_t threads, const Kernel& introsort);
  std::optional<uint64_t> (*choose_limit)(void* data, Piece piece, const Kernel& introsort);
  size_t (*partition)(void* items, size_t n, uint64_t limit, const Kernel& introsort);
  void (*finish)(void* data, Piece piece, const Kernel& introsort);
};
IntrosortSteps introsort_steps(Item item);

// `kernel` is the one for n items. Nothing here fails: short of memory or threads, the calling
// thread does the work.
void sort_on_threads(void* data, size_t n, Item item, const Kernel& kernel, const Workers& workers);

}  // namespace jitsort
