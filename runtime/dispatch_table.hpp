// Which kernel serves which call. Readers take no lock; kernels are never freed once published.
#pragma once

#include <algorithm>
#include <array>
#include <atomic>
#include <bit>

#include "kernels/kernel.hpp"
#include "tuner/slots.hpp"

namespace jitsort {

inline constexpr size_t kProblems = 2 * kItems.size();
inline constexpr size_t kTableColumns = kMaxTabledSize + 2;

constexpr size_t problem_index(Item item, Direction direction) {
  return 2 * static_cast<size_t>(item) + static_cast<size_t>(direction);
}
constexpr size_t column_of(size_t n) { return std::min(n, kTableColumns - 1); }

// An empty entry is null rather than a pointer to the resolver. That costs a predicted branch, and
// spares every process the relocation of 35,000 pointers when the library loads.
inline constinit std::array<std::array<std::atomic<const Kernel*>, std::bit_ceil(kTableColumns)>,
                            kProblems>
    dispatch_table{};

}  // namespace jitsort
