// The C functions that sort many arrays.
#include "kernels/drivers/drivers.hpp"
#include "runtime/arrays.hpp"
#include "runtime/table_source.hpp"

using namespace jitsort;

namespace {

void check_and_sort(void* data, const Arrays& arrays, jitsort_type raw_type, jitsort_flags flags,
                    const jitsort_threads* threads) {
  const ItemType& type = checked_type(raw_type);
  const Direction direction = checked_direction(flags);
  const Workers workers(threads);
  check_array(data, arrays.extent(), type);
  arrays.check_offsets_lie_outside(data, type.bytes, "data");
  if (arrays.items() != 0) sort_each(data, arrays, type, direction, workers);
}

}  // namespace

jitsort_status jitsort_sort_rows(void* data, size_t rows, size_t columns, size_t stride,
                                 jitsort_type type, jitsort_flags flags,
                                 const jitsort_threads* threads) {
  return guarded(
      [&] { check_and_sort(data, Arrays::rows(rows, columns, stride), type, flags, threads); });
}

jitsort_status jitsort_sort_segments(void* data, size_t data_size, const void* offsets,
                                     jitsort_type offset_type, size_t segments, jitsort_type type,
                                     jitsort_flags flags, const jitsort_threads* threads) {
  return guarded([&] {
    check_and_sort(data, Arrays::segments(offsets, offset_type, segments, data_size), type, flags,
                   threads);
  });
}

jitsort_status jitsort_sort_columns(void* data, size_t rows, size_t columns, size_t stride,
                                    jitsort_type type, jitsort_flags flags,
                                    const jitsort_threads* threads) {
  return guarded([&] {
    const ItemType& items = checked_type(type);
    const Direction direction = checked_direction(flags);
    const Workers workers(threads);
    const size_t extent = Arrays::rows(rows, columns, stride).extent();
    check_array(data, extent, items);
    if (extent == 0) return;
    // Columns are shared out as the rows of the transpose would be.
    Arrays::rows(columns, rows, rows)
        .share_out(workers, items.bytes, [&](size_t first, size_t end) {
          TableSource source(items.served_by, direction);
          drivers_of(items).sort_columns(
              {static_cast<std::byte*>(data) + first * items.bytes, rows, end - first, stride},
              source);
        });
  });
}
