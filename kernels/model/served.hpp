// An operation's share of the dispatch table: the kernel that serves each type, direction and size.
// Only the runtime writes it. It is here so that a driver can read it without an indirect call,
// which costs a short call up to a fifth of its time on an AMD Zen 1.
#pragma once

#include <algorithm>
#include <array>
#include <atomic>
#include <bit>

#include "kernels/model/item.hpp"
#include "kernels/model/kernel.hpp"

namespace jitsort {

// All larger sizes share one slot, and one cell.
inline constexpr size_t kMaxTabledSize = 1024;
inline constexpr size_t kTabledSizes = kMaxTabledSize + 2;
constexpr size_t tabled_size(size_t n) { return std::min(n, kTabledSizes - 1); }

struct ServedKernels {
  // An empty cell is null rather than a pointer to the resolver. That costs a predicted branch, and
  // spares every process the relocation of thousands of pointers when the library loads.
  using Cell = std::atomic<const Kernel*>;

  // Numbers rather than enumerators, so that no argument is narrowed on the way.
  Cell& cell(unsigned item, unsigned direction, size_t tabled) {
    return cells[item * unsigned{kDirections.size()} + direction][tabled];
  }
  Cell& cell(Item item, Direction direction, size_t n) {
    return cell(static_cast<unsigned>(item), static_cast<unsigned>(direction), tabled_size(n));
  }

  std::array<std::array<Cell, std::bit_ceil(kTabledSizes)>, kItems.size() * kDirections.size()>
      cells{};
};

template <class Kind>
inline constinit ServedKernels served_for{};

}  // namespace jitsort
