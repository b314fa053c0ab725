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
#include "kernels/model/spec.hpp"

namespace jitsort {

// Each size up to here has a cell of its own.
inline constexpr size_t kMaxTabledSize = 1024;
// Larger ones share three. In the first the base case takes most of the time, and in the last the
// partitions do.
inline constexpr std::array<SizeRange, 3> kLargeSizes{
    {{kMaxTabledSize + 1, 4096}, {4097, 16384}, {16385, kUnbounded}}};
inline constexpr size_t kCellCount = kMaxTabledSize + 1 + kLargeSizes.size();

constexpr size_t cell_index(size_t n) {
  if (n <= kMaxTabledSize) [[likely]]
    return n;
  size_t large = 0;
  while (n > kLargeSizes[large].max) ++large;
  return kMaxTabledSize + 1 + large;
}

constexpr SizeRange sizes_in_cell(size_t index) {
  return index <= kMaxTabledSize ? SizeRange{index, index}
                                 : kLargeSizes[index - kMaxTabledSize - 1];
}

// Visits the least size of each cell that these sizes touch.
template <class Visit>
void for_each_cell(SizeRange sizes, Visit visit) {
  for (size_t index = cell_index(sizes.min); index <= cell_index(sizes.max); ++index)
    visit(sizes_in_cell(index).min);
}

// Selection and threads borrow the partition of a kernel for large sizes, so each takes them all.
constexpr SizeRange named_sizes(SizeRange slot) {
  return slot.max <= kMaxTabledSize ? slot
                                    : SizeRange{std::min(slot.min, kMaxTabledSize + 1), kUnbounded};
}

struct ServedKernels {
  // An empty cell is null rather than a pointer to the resolver. That costs a predicted branch, and
  // spares every process the relocation of thousands of pointers when the library loads.
  using Cell = std::atomic<const Kernel*>;

  // Numbers rather than enumerators, so that no argument is narrowed on the way.
  Cell& cell(unsigned item, unsigned direction, size_t index) {
    return cells[item * unsigned{kDirections.size()} + direction][index];
  }
  Cell& cell(Item item, Direction direction, size_t n) {
    return cell(static_cast<unsigned>(item), static_cast<unsigned>(direction), cell_index(n));
  }

  std::array<std::array<Cell, std::bit_ceil(kCellCount)>, kItems.size() * kDirections.size()>
      cells{};
};

template <class Kind>
inline constinit ServedKernels served_for{};

}  // namespace jitsort
