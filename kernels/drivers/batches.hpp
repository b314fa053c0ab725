// Many arrays in one call. Arguments have been checked, and nothing here fails.
#pragma once

#include <cstddef>

#include "kernels/kernel.hpp"
#include "kernels/spec.hpp"

namespace jitsort {

// Arrays up to this length may share vectors.
inline constexpr size_t kMaxLaneItems = 48;

// Whether these arrays, too few to fill a block, are still sorted sooner in one.
constexpr bool is_worth_a_block(size_t arrays, size_t lanes) {
  return arrays > 1 && 4 * arrays > lanes;
}

// The kernels for one item type and direction.
class KernelSource {
 public:
  explicit KernelSource(Item sorted) : item(sorted) {}
  virtual ~KernelSource() = default;

  // n >= 2, and for rows and columns at most kMaxLaneItems.
  virtual const Kernel& kernel_for(Operation operation, size_t n) = 0;

  const Item item;
};

// `stride` counts the items from one row's start to the next.
struct Matrix {
  void* data;
  size_t rows;
  size_t columns;
  size_t stride;
};

void sort_each_row(const Matrix& matrix, KernelSource& source);
void sort_each_column(const Matrix& matrix, KernelSource& source);

// Offset is a 32- or 64-bit unsigned integer.
template <class Offset>
void sort_each_segment(void* data, const Offset* offsets, size_t segments, KernelSource& source);

// The kernels that do not share lanes. Their contexts are a RowsJob and a ColumnsJob.
Entry row_by_row_entry(Item item);
Entry column_by_column_entry(Item item);

}  // namespace jitsort
