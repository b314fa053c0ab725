// Kernels chosen by rule, for the base cases of other kernels and for the `estimate` effort.
#pragma once

#include <optional>

#include "kernels/spec.hpp"

namespace jitsort {

KernelSpec estimate_kernel(Item item, Direction direction, SizeRange sizes, Isa level);

// For a range that no single network serves. It is refused if the range goes too high.
KernelSpec estimate_any_size_kernel(Item item, Direction direction, SizeRange sizes, Isa level);

// Sorts tags of this many keys, ascending.
KernelSpec estimate_tag_sorter(Item tags, SizeRange sizes, Isa level);

// For the rare inputs that a vector kernel passes on: little code, for any size to 16 KiB.
KernelSpec standby_kernel(const KernelSpec& caller);

// The bitonic kernel of `rows` rows, for all sizes that it suits best and for `sizes`. Slots that
// choose it thus share one kernel. It may be refused.
KernelSpec shared_bitonic_kernel(const KernelSpec& problem, Isa isa, unsigned vector_bits,
                                 unsigned rows);

KernelSpec estimate_argsort_kernel(Item item, Direction direction, SizeRange sizes, Isa level);

inline constexpr size_t kMostByKeyItems = 128;

// For the operations that are never tuned. Nothing where this level has no such kernel, or it would
// not pay. Only a selection has ranks.
std::optional<KernelSpec> kernel_by_rule(Problem problem, size_t n, Ranks ranks, Isa level);

// The most rows for which one bitonic kernel is likely to beat a merge of blocks.
constexpr unsigned most_useful_rows(Item item) { return has_payload(item) ? 12 : 32; }

// The rows that stay in registers together at this level.
unsigned register_rows(Item item, Isa level);

}  // namespace jitsort
