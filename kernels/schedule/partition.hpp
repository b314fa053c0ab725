// The inner loop of in-place vector partitioning.
#pragma once

#include <array>
#include <cstddef>

#include "kernels/schedule/rows.hpp"

namespace jitsort {

// Items that sort after the pivot go right, and the others left. Each store is a whole vector, so
// there must be room: the driver first moves two blocks from the left end and one from the right
// aside.
struct PartitionJob {
  alignas(64) std::array<std::byte, 64> pivots;  // a vector of items, all with the pivot's key
  std::byte* left_end;                           // both are updated
  std::byte* right_start;
  const std::byte* aside;  // vectors to deal out last; a vector's room must remain after them
  size_t aside_vectors;
};

// Reads the n >= 1 blocks of `unroll` vectors at `data`, each from the end that has less room.
void schedule_partition(RowOps& rows, unsigned unroll, bool compress_to_memory);

}  // namespace jitsort
