// The sorts, argsort and sort_segments.
#include <algorithm>

#include "runtime/python/binding.hpp"
#include "runtime/python/lines.hpp"

namespace jitsort::python {

PyObject* sort(const WritableArray& array, int type, int axis, bool descending,
               ThreadCount threads) {
  const jitsort_flags order = flags_for(descending);
  const Lines lines(array, axis);
  if (array.len == 0 || lines.length() == 1) return boolean(true);
  if (!lines.are_aligned()) return boolean(false);
  jitsort_status status = JITSORT_OK;
  {
    const WithoutGil released;
    status = lines.sort(type, order, threads.get());
  }
  // The library refuses lines that may overlap. Any other fault shows again in the copy.
  if (status == JITSORT_ERROR_ARGUMENT && PyBuffer_IsContiguous(&array, 'C') == 0)
    return boolean(false);
  check(status);
  return boolean(true);
}

PyObject* stable_sort(const WritableRows& array, int type, bool descending, ThreadCount threads) {
  const jitsort_flags order = flags_for(descending);
  {
    const WithoutGil released;
    const size_t n = array.columns();
    check(array.rows() == 1 ? jitsort_stable_sort(array.buf, n, type, order)
                            : jitsort_stable_sort_rows(array.buf, array.rows(), n, n, type, order,
                                                       threads.get()));
  }
  return none();
}

PyObject* argsort(const StridedArray& keys, int type, int axis, const WritableRows& indices,
                  bool descending, ThreadCount threads) {
  const jitsort_flags order = flags_for(descending);
  const Lines lines(keys, axis);
  {
    const WithoutGil released;
    check(lines.argsort(indices.buf, type, order, threads.get()));
  }
  return none();
}

PyObject* sort_segments(const WritableRows& keys, int type, const Rows& offsets, int offset_type,
                        const WritableRows& values, bool descending, ThreadCount threads) {
  const jitsort_flags order = flags_for(descending);
  {
    const WithoutGil released;
    const size_t n = keys.columns();
    const size_t segments = offsets.columns() - 1;
    // Offsets into no items are checked too.
    for (size_t i = 0; i < std::max<size_t>(keys.rows(), n == 0 ? 1 : 0); ++i) {
      check(values.len == 0 ? jitsort_sort_segments(keys.row(i), n, offsets.buf, offset_type,
                                                    segments, type, order, threads.get())
                            : jitsort_sort_by_key_segments(
                                  keys.row(i), values.row(i), values.itemsize, n, offsets.buf,
                                  offset_type, segments, type, order, threads.get()));
    }
  }
  return none();
}

}  // namespace jitsort::python
