// Sorting many arrays in one call. Arguments have been checked, and nothing here fails. A source is
// that of the item which serves the type.
#pragma once

#include "kernels/batch/arrays.hpp"
#include "kernels/batch/jobs.hpp"
#include "kernels/sort/sort.hpp"

namespace jitsort {

// Segments are sorted with the kernels of rows.
struct SortRows {
  using Job = const RowsJob;
  static const Operation kOperation;
};

struct SortColumns {
  using Job = const ColumnsJob;
  static const Operation kOperation;
};

// Arrays up to this length may share vectors. Up to it, the tuner decides whether they do.
inline constexpr size_t kMaxLaneItems = 48;
// Columns need no transpose, so they may up to here.
inline constexpr size_t kMostLaneRows = 512;

// Whether these arrays, too few to fill a block, are still sorted sooner in one.
constexpr bool is_worth_a_block(size_t arrays, size_t lanes) {
  return arrays > 1 && 4 * arrays > lanes;
}

// Calls visit(first, count) for runs of short arrays. Asking for the kernel once a run lets a long
// call move on from its starter when that has been tuned.
template <class Visit>
void for_each_run_of_arrays(size_t arrays, Visit visit) {
  constexpr size_t kArraysInARun = size_t{1} << 15;
  size_t first = 0;
  for (; arrays - first >= 2 * kArraysInARun; first += kArraysInARun) visit(first, kArraysInARun);
  visit(first, arrays - first);
}

// For any type. Some array has items.
void sort_arrays(const ItemLayout& type, void* data, const Arrays& arrays,
                 const KernelSource& source, const Workers& workers);
void sort_columns(const ItemLayout& type, const Matrix& matrix, const KernelSource& source,
                  const Workers& workers);

// What one thread does, for each form of type.
struct BatchDrivers {
  void (*rows)(const Matrix& matrix, const KernelSource& source);
  void (*columns)(const Matrix& matrix, const KernelSource& source);
  void (*segments)(void* data, const Offsets& offsets, const KernelSource& source);
};
extern const BatchDrivers kByteKeyBatches, kWideKeyBatches;
const BatchDrivers& batch_drivers_of(const ItemLayout& type);

// For items of the source's own type.
void sort_each_row(const Matrix& matrix, const KernelSource& source);
void sort_each_column(const Matrix& matrix, const KernelSource& source);
void sort_each_segment(void* data, const Offsets& offsets, const KernelSource& source);

// The kernels that do not share vectors.
void sort_row_by_row(std::byte* data, size_t rows, const RowsJob& job);
void sort_column_by_column(void* data, size_t columns, const ColumnsJob& job);

}  // namespace jitsort
