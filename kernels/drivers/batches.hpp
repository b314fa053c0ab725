// Many arrays in one call. Arguments have been checked, and nothing here fails.
#pragma once

#include <cstddef>

#include "kernels/drivers/kernel_source.hpp"

namespace jitsort {

// Whether these arrays, too few to fill a block, are still sorted sooner in one.
constexpr bool is_worth_a_block(size_t arrays, size_t lanes) {
  return arrays > 1 && 4 * arrays > lanes;
}

// `stride` counts the items from one row's start to the next.
struct Matrix {
  void* data;
  size_t rows;
  size_t columns;
  size_t stride;
};

void sort_each_row(const Matrix& matrix, KernelSource& source);
void sort_each_column(const Matrix& matrix, KernelSource& source);

// The bounds of segments: one more unsigned number than there are segments.
struct Offsets {
  const void* bounds;
  bool is_wide;  // 64 bits, not 32
  size_t segments;

  [[nodiscard]] size_t bytes() const { return is_wide ? 8 : 4; }
  size_t operator[](size_t i) const {
    return is_wide ? static_cast<const uint64_t*>(bounds)[i]
                   : static_cast<const uint32_t*>(bounds)[i];
  }
  [[nodiscard]] Offsets slice(size_t first, size_t end) const {
    return {static_cast<const std::byte*>(bounds) + first * bytes(), is_wide, end - first};
  }
};

// Longer ones need much stack, so they wait until the queues are off it.
inline constexpr size_t kLongestQueuedSegment = 512;

void sort_each_segment(void* data, const Offsets& offsets, KernelSource& source);

// The kernels that do not share lanes. Their contexts are a RowsJob and a ColumnsJob.
Entry row_by_row_entry(Item item);
Entry column_by_column_entry(Item item);

}  // namespace jitsort
