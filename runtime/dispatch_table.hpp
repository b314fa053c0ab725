// Which kernel serves which call. Readers take no lock; kernels are never freed once published.
#pragma once

#include <algorithm>
#include <array>
#include <atomic>
#include <bit>

#include "kernels/kernel.hpp"
#include "tuner/slots.hpp"

namespace jitsort {

inline constexpr size_t kProblems = kTunedOperations * 2 * kItems.size();
inline constexpr size_t kTableColumns = kMaxTabledSize + 2;

constexpr size_t problem_index(Problem problem) {
  const size_t type =
      static_cast<size_t>(problem.operation) * kItems.size() + static_cast<size_t>(problem.item);
  return 2 * type + static_cast<size_t>(problem.direction);
}
constexpr Problem problem_at(size_t index) {
  return {Item(index / 2 % kItems.size()), Direction(index % 2),
          Operation(index / 2 / kItems.size())};
}
constexpr size_t column_of(size_t n) { return std::min(n, kTableColumns - 1); }

// An empty entry is null rather than a pointer to the resolver. That costs a predicted branch, and
// spares every process the relocation of thousands of pointers when the library loads.
inline constinit std::array<std::array<std::atomic<const Kernel*>, std::bit_ceil(kTableColumns)>,
                            kProblems>
    dispatch_table{};

inline void empty_dispatch_table() {
  for (auto& row : dispatch_table) {
    for (auto& cell : row) {
      if (cell.load(std::memory_order_relaxed) != nullptr) cell = nullptr;
    }
  }
}

}  // namespace jitsort
