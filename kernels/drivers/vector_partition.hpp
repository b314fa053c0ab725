#pragma once

#include <bit>
#include <cstring>

#include "kernels/drivers/introsort_loop.hpp"
#include "kernels/kernel.hpp"
#include "kernels/schedule/partition.hpp"

namespace jitsort {

// Deals the whole vectors among n >= lanes items. Returns how many items that is, and how many
// of them went left. Not inlined, so that its buffer is off the stack when the base case runs.
template <class Rec>
[[gnu::noinline]] std::array<size_t, 2> deal_vectors(Rec* items, size_t n, uint64_t pivot,
                                                     const Kernel* kernel) {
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

  PartitionJob job{
      pivot, reinterpret_cast<std::byte*>(items), reinterpret_cast<std::byte*>(items + whole),
      reinterpret_cast<const std::byte*>(aside.data()), held >> std::countr_zero(vector)};

  kernel->entry(items + from_left, blocks, &job);

  return {whole, static_cast<size_t>(reinterpret_cast<Rec*>(job.left_end) - items)};
}

// Returns how many items go left. `kernel` is null, or a part that agrees with `goes_left`.
template <class Rec, class GoesLeft>
size_t partition_with_vectors(Rec* items, size_t n, uint64_t pivot, GoesLeft goes_left,
                              const Kernel* kernel) {
  const auto [dealt, left] = kernel == nullptr || n < kernel->lanes
                                 ? std::array<size_t, 2>{}
                                 : deal_vectors(items, n, pivot, kernel);
  return left + partition_without_branches(items + left, n - left, goes_left, dealt - left);
}

template <class S>
size_t partition_by_rank(typename S::Rec* items, size_t n, typename S::Key limit, S shape,
                         const Kernel* kernel) {
  return partition_with_vectors(items, n, shape.key_of(limit), ranks_at_most(limit, shape), kernel);
}

}  // namespace jitsort
