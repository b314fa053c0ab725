#pragma once

#include <bit>
#include <cstring>

#include "kernels/model/kernel.hpp"
#include "kernels/sort/quicksort/introsort_loop.hpp"
#include "kernels/sort/quicksort/partition.hpp"

namespace jitsort {

// Deals the whole vectors among n >= lanes items. Returns how many items that is, and how many
// of them went left. Not inlined, so that its buffer is off the stack when the base case runs.
template <class Rec, class Kind>
[[gnu::noinline]] std::array<size_t, 2> deal_vectors(Rec* items, size_t n, uint64_t pivot,
                                                     KernelOf<Kind> kernel) {
  const size_t vector = kernel->lanes / (sizeof(Rec) > 8 ? 2 : 1);
  const size_t block = vector * kernel.parameters().unroll;
  const size_t whole = n & -vector;

  // The odd vectors go aside too, from the left, where more room than two blocks does no harm.
  alignas(64) std::array<Rec, kPartitionAsideBytes / sizeof(Rec)> aside;
  const size_t blocks = std::max<size_t>(whole >> std::countr_zero(block), 3) - 3;
  const size_t held = whole - blocks * block;
  const size_t from_left = blocks == 0 ? held : held - block;
  std::memcpy(aside.data(), items, from_left * sizeof(Rec));
  if (blocks != 0) std::memcpy(&aside[from_left], items + whole - block, block * sizeof(Rec));

  PartitionJob job{
      pivot, reinterpret_cast<std::byte*>(items), reinterpret_cast<std::byte*>(items + whole),
      reinterpret_cast<const std::byte*>(aside.data()), held >> std::countr_zero(vector)};

  kernel.run(items + from_left, blocks, &job);

  return {whole, static_cast<size_t>(reinterpret_cast<Rec*>(job.left_end) - items)};
}

// Returns how many items go left. There may be no `kernel`, or else it agrees with `goes_left`.
template <class Rec, class GoesLeft, class Kind>
size_t partition_with_vectors(Rec* items, size_t n, uint64_t pivot, GoesLeft goes_left,
                              KernelOf<Kind> kernel) {
  const auto [dealt, left] = !kernel || n < kernel->lanes ? std::array<size_t, 2>{}
                                                          : deal_vectors(items, n, pivot, kernel);
  return left + partition_without_branches(items + left, n - left, goes_left, dealt - left);
}

template <class S>
size_t partition_by_ordinal(typename S::Rec* items, size_t n, typename S::Key limit, S shape,
                            KernelOf<Partition> kernel) {
  return partition_with_vectors(items, n, shape.key_of(limit), ordinals_at_most(limit, shape),
                                kernel);
}

}  // namespace jitsort
