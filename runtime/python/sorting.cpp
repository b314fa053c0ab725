// The sorts, argsort and sort_segments, and the scan of bool keys.
#include <algorithm>
#include <array>
#include <optional>
#include <span>

#include "runtime/python/binding.hpp"

namespace jitsort::python {
namespace {

struct Extent {
  size_t count = 1;
  size_t stride = 0;  // in items
};

// An array as blocks of rows, or of columns, that lie along the axis to sort.
struct Lanes {
  Extent along;
  Extent across;
  Extent blocks;
};

// Nothing if the library cannot reach the items where they lie.
std::optional<Lanes> lanes_of(const Buffer& array, int axis) {
  const Py_ssize_t item = array.itemsize;
  if ((reinterpret_cast<uintptr_t>(array.buf) & (item - 1)) != 0) return std::nullopt;
  const auto extent = [&](int d) -> Extent {
    const Py_ssize_t stride = array.strides[d];
    return {static_cast<size_t>(array.shape[d]),
            stride < 0 || stride % item != 0 ? 0 : static_cast<size_t>(stride / item)};
  };

  // The other axes from the innermost out, joined where one continues another.
  std::array<Extent, 2> others;
  size_t found = 0;
  for (uint64_t taken = uint64_t{1} << axis;;) {
    int next = -1;
    for (int d = 0; d < array.ndim; ++d) {
      if ((taken >> d & 1) == 0 && array.shape[d] > 1 &&
          (next < 0 || array.strides[d] < array.strides[next]))
        next = d;
    }
    if (next < 0) break;
    taken |= uint64_t{1} << next;
    const Extent outer = extent(next);
    if (outer.stride == 0) return std::nullopt;
    if (found != 0 && outer.stride == others[found - 1].count * others[found - 1].stride) {
      others[found - 1].count *= outer.count;
    } else if (found == others.size()) {
      return std::nullopt;
    } else {
      others[found++] = outer;
    }
  }

  Lanes lanes{extent(axis), others[0], others[1]};
  if (found == 0) lanes.across.stride = lanes.along.count;
  const bool are_rows = lanes.along.stride == 1;
  const Extent& inner = are_rows ? lanes.along : lanes.across;
  const Extent& outer = are_rows ? lanes.across : lanes.along;
  const bool are_apart = inner.stride == 1 && outer.stride >= inner.count &&
                         (found < 2 || lanes.blocks.stride >= outer.count * outer.stride);
  return are_apart ? std::optional(lanes) : std::nullopt;
}

jitsort_status sort_block(void* data, const Lanes& lanes, jitsort_type type, jitsort_flags order,
                          const jitsort_threads* threads) {
  const auto [along, across, blocks] = lanes;
  if (along.stride != 1)
    return jitsort_sort_columns(data, along.count, across.count, along.stride, type, order,
                                threads);
  if (across.count != 1)
    return jitsort_sort_rows(data, across.count, along.count, across.stride, type, order, threads);
  return threads != nullptr ? jitsort_sort_threaded(data, along.count, type, order, threads)
                            : jitsort_sort(data, along.count, type, order);
}

}  // namespace

PyObject* sort(const WritableArray& array, int type, int axis, bool descending,
               ThreadCount threads) {
  const jitsort_flags order = flags_for(descending);
  if (array.len == 0 || array.shape[axis] == 1) return boolean(true);
  const std::optional<Lanes> lanes = lanes_of(array, axis);
  if (!lanes) return boolean(false);
  {
    const WithoutGil released;
    for (size_t i = 0; i < lanes->blocks.count; ++i) {
      check(sort_block(array.row(0) + i * lanes->blocks.stride * array.itemsize, *lanes, type,
                       order, threads.get()));
    }
  }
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

PyObject* argsort(const Rows& keys, int type, const WritableRows& indices, bool descending,
                  ThreadCount threads) {
  const jitsort_flags order = flags_for(descending);
  {
    const WithoutGil released;
    const size_t n = keys.columns();
    check(keys.rows() == 1 ? jitsort_argsort(keys.buf, n, indices.buf, JITSORT_I64, type, order)
                           : jitsort_argsort_rows(keys.buf, keys.rows(), n, n, indices.buf,
                                                  JITSORT_I64, type, order, threads.get()));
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

// NumPy's max would cost a short call several times its sort.
PyObject* has_byte_above_one(const Rows& array) {
  uint8_t bits = 0;
  {
    const WithoutGil released;
    for (const uint8_t byte : std::span(static_cast<const uint8_t*>(array.buf), array.len))
      bits |= byte;
  }
  return boolean(bits > 1);
}

}  // namespace jitsort::python
