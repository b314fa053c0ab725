// The C functions that sort many arrays.
#include "kernels/batch/batch.hpp"
#include "runtime/api/checks.hpp"
#include "runtime/dispatch/table_finder.hpp"

using namespace jitsort;

namespace {

void check_and_sort(void* data, const Arrays& arrays, jitsort_type raw_type, jitsort_flags flags,
                    const jitsort_threads* threads) {
  const ItemLayout& type = checked_type(raw_type);
  const Direction direction = checked_direction(flags);
  const Workers workers = checked_workers(threads);
  check_array(data, arrays.extent(), type);
  check_offsets_lie_outside(arrays, data, type.bytes, "data");
  if (arrays.items() != 0) sort_arrays(type, data, arrays, kernels_for(type, direction), workers);
}

}  // namespace

jitsort_status jitsort_sort_rows(void* data, size_t rows, size_t columns, size_t stride,
                                 jitsort_type type, jitsort_flags flags,
                                 const jitsort_threads* threads) {
  return guarded(
      [&] { check_and_sort(data, checked_rows(rows, columns, stride), type, flags, threads); });
}

jitsort_status jitsort_sort_segments(void* data, size_t data_size, const void* offsets,
                                     jitsort_type offset_type, size_t segments, jitsort_type type,
                                     jitsort_flags flags, const jitsort_threads* threads) {
  return guarded([&] {
    check_and_sort(data, checked_segments(offsets, offset_type, segments, data_size), type, flags,
                   threads);
  });
}

jitsort_status jitsort_sort_columns(void* data, size_t rows, size_t columns, size_t stride,
                                    jitsort_type type, jitsort_flags flags,
                                    const jitsort_threads* threads) {
  return guarded([&] {
    const ItemLayout& items = checked_type(type);
    const Direction direction = checked_direction(flags);
    const Workers workers = checked_workers(threads);
    const size_t extent = checked_rows(rows, columns, stride).extent();
    check_array(data, extent, items);
    if (extent == 0) return;
    sort_columns(items, {data, rows, columns, stride}, kernels_for(items, direction), workers);
  });
}
