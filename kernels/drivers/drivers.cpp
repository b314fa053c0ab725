#include "kernels/drivers/drivers.hpp"

#include <cstring>

#include "kernels/drivers/selection.hpp"

namespace jitsort {

constinit const Drivers kNativeDrivers{
    [](void* data, size_t n, KernelSource& source) {
      if (n > 1) source.kernel_for(Operation::sort, n).sort(data, n);
    },
    select_item,
    sort_each_row,
    sort_each_column,
    sort_each_segment,
    select_from_rows_in_lanes,
};

void sort_ranks(const ItemType& type, void* data, size_t n, Ranks ranks, KernelSource& source) {
  const Drivers& drivers = drivers_of(type);
  if (ranks.count == 0) return;
  // A selection then costs more than it saves.
  if (n <= most_sorted_whole(type.bytes) || n - ranks.count < n / 8 || type.form == Form::widened) {
    return drivers.sort(data, n, source);
  }
  if (ranks.end() < n) drivers.select(data, n, ranks.end() - 1, source);
  const size_t open = ranks.end() < n ? ranks.end() - 1 : n;
  if (ranks.first != 0 && ranks.first < open) drivers.select(data, open, ranks.first, source);
  drivers.sort(static_cast<std::byte*>(data) + ranks.first * type.bytes, open - ranks.first,
               source);
}

void select_from_rows(const ItemType& type, const Matrix& matrix, Ranks ranks, void* out,
                      std::byte* scratch, KernelSource& source) {
  if (drivers_of(type).select_in_lanes(matrix, ranks, out, source)) return;
  for (size_t row = 0; row < matrix.rows; ++row) {
    std::memcpy(scratch,
                static_cast<const std::byte*>(matrix.data) + row * matrix.stride * type.bytes,
                matrix.columns * type.bytes);
    sort_ranks(type, scratch, matrix.columns, ranks, source);
    std::memcpy(static_cast<std::byte*>(out) + row * ranks.count * type.bytes,
                scratch + ranks.first * type.bytes, ranks.count * type.bytes);
  }
}

}  // namespace jitsort
