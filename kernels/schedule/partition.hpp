// The inner loop of in-place vector partitioning.
#pragma once

#include <cstddef>
#include <cstdint>

#include "kernels/schedule/row_ops.hpp"

namespace jitsort {

inline constexpr unsigned kMaxPartitionUnroll = 8;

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
void schedule_partition(RowOps& rows, unsigned unroll, bool compress_to_memory, GoesRight which);

}  // namespace jitsort
