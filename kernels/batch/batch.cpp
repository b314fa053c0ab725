#include "kernels/batch/batch.hpp"

namespace jitsort {

const BatchDrivers& batch_drivers_of(const ItemLayout& type) {
  static constexpr BatchDrivers kNativeBatches{sort_each_row, sort_each_column, sort_each_segment};
  if (type.form == Form::native) return kNativeBatches;
  return type.form == Form::widened ? kByteKeyBatches : kWideKeyBatches;
}

void sort_arrays(const ItemLayout& type, void* data, const Arrays& arrays,
                 const KernelSource& source, const Workers& workers) {
  const BatchDrivers& drivers = batch_drivers_of(type);
  arrays.share_out(workers, type.bytes, [&](size_t first, size_t end) {
    arrays.are_rows() ? drivers.rows(arrays.matrix(data, type.bytes, first, end), source)
                      : drivers.segments(data, arrays.offsets().slice(first, end), source);
  });
}

void sort_columns(const ItemLayout& type, const Matrix& matrix, const KernelSource& source,
                  const Workers& workers) {
  // Columns are shared out as the rows of the transpose would be.
  const Arrays columns(matrix.columns, matrix.rows, matrix.rows);
  columns.share_out(workers, type.bytes, [&](size_t first, size_t end) {
    void* const top = static_cast<std::byte*>(matrix.data) + first * type.bytes;
    batch_drivers_of(type).columns({top, matrix.rows, end - first, matrix.stride}, source);
  });
}

}  // namespace jitsort
