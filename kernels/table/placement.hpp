// The order that a table sort builds up.
#pragma once

#include <bit>

#include "kernels/model/kernel_source.hpp"
#include "kernels/table/word.hpp"

namespace jitsort::table {

// The rows at these places tie up to the cursor.
struct Range {
  size_t first;
  size_t count;
  Cursor cursor{};
};

struct Placement {
  Fields fields;
  const KernelFinder& finder;
  // A tag for each place: a row's number, under some bits of its key. Sorting tags is thus stable.
  uint64_t* tags;
  unsigned row_bits;
  // Unless null, zeros that become 1 where a row equals the one before.
  uint8_t* ties = nullptr;
  // Places from here on may be left in any order.
  size_t limit = SIZE_MAX;

  [[nodiscard]] uint64_t row_mask() const { return low_bits(row_bits); }
  [[nodiscard]] unsigned word_bits() const { return 64 - row_bits; }
  [[nodiscard]] Rows rows_in(const Range& range) const {
    return Rows::in(tags + range.first, range.count, row_mask());
  }
  [[nodiscard]] KernelSource kernels() const { return {finder, Item::u64, Direction::ascending}; }
};

constexpr unsigned row_bits_for(size_t rows) {
  return static_cast<unsigned>(std::bit_width(std::max<size_t>(rows, 2) - 1));
}

}  // namespace jitsort::table
