// The inner loop of in-place vector partitioning.
#pragma once

#include <cstddef>
#include <cstdint>

#include "kernels/codegen/generate.hpp"

namespace jitsort {

inline constexpr unsigned kMaxPartitionUnroll = 8;
// Room for four blocks of the widest vectors.
inline constexpr size_t kPartitionAsideBytes = 4 * kMaxPartitionUnroll * 64;

enum class GoesRight { after_pivot, equal_to_pivot };

// Each store is a whole vector, so there must be room: the driver first moves aside two blocks from
// the left end and one from the right.
struct PartitionJob {
  uint64_t pivot;       // a key
  std::byte* left_end;  // updated
  std::byte* right_start;
  const std::byte* aside;  // vectors to deal out last, at least one; they fill the room exactly
  size_t aside_vectors;
};

// Reads the n >= 0 blocks of `unroll` vectors at `data`, each from the end that has less room.
struct Partition {
  uint16_t unroll;
  uint16_t to_memory;  // 1: compresses straight to memory

  using Job = PartitionJob;
  static const Family kFamily;
};

// The same, with the copies of the pivot going right.
struct Sift : Partition {
  static const Family kFamily;
};

// A level that cannot compress looks its permutations up in a table.
unsigned most_partitioned_lanes(Isa isa);

void schedule_partition(ItemOps& item_ops, unsigned unroll, bool compress_to_memory,
                        GoesRight which);

}  // namespace jitsort
