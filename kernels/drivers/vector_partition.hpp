#pragma once

#include <bit>
#include <cstring>

#include "kernels/drivers/introsort_loop.hpp"
#include "kernels/kernel.hpp"
#include "kernels/schedule/partition.hpp"

namespace jitsort {

// As partition_by_rank. `kernel` is a partition part, or null.
// Not inlined, so that its buffer is off the stack when the base case runs.
template <class S>
[[gnu::noinline]] size_t partition_with_vectors(typename S::Rec* items, size_t n,
                                                typename S::Key limit, S shape,
                                                const Kernel* kernel) {
  using Rec = typename S::Rec;
  if (kernel == nullptr || n < kernel->lanes) return partition_by_rank(items, n, limit, shape);
  const size_t vector = kernel->lanes / (sizeof(Rec) > 8 ? 2 : 1);
  const size_t block = vector * kernel->rows;
  const size_t whole = n & -vector;

  // The odd vectors go aside too, from the left, where more room than two blocks does no harm.
  alignas(64) std::array<Rec, 4 * kMaxPartitionUnroll * 64 / sizeof(Rec)> aside;
  const size_t blocks = std::max<size_t>(whole >> std::countr_zero(block), 3) - 3;
  const size_t held = whole - blocks * block;
  const size_t from_left = blocks == 0 ? held : held - block;
  std::memcpy(aside.data(), items, from_left * sizeof(Rec));
  if (blocks != 0) std::memcpy(&aside[from_left], items + whole - block, block * sizeof(Rec));

  PartitionJob job{shape.key_of(limit), reinterpret_cast<std::byte*>(items),
                   reinterpret_cast<std::byte*>(items + whole),
                   reinterpret_cast<const std::byte*>(aside.data()),
                   held >> std::countr_zero(vector)};

  kernel->entry(items + from_left, blocks, &job);

  const size_t left = reinterpret_cast<Rec*>(job.left_end) - items;
  return left + partition_by_rank(items + left, n - left, limit, shape, whole - left);
}

}  // namespace jitsort
