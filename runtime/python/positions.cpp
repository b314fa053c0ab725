#include "runtime/python/positions.hpp"

#include <algorithm>
#include <array>

namespace jitsort::python {
namespace {

// Negative if the position is not from -n up to n.
constexpr int64_t bounds_margin(int64_t position, size_t n) {
  return static_cast<int64_t>((n + position) | (n - 1 - position));
}

constexpr size_t rank_of(int64_t position, size_t n) {
  return position < 0 ? n + position : position;
}

// What is too large for int64 becomes its limit, and so stays out of bounds.
int64_t position_in(PyObject* object) {
  const Py_ssize_t position = PyLong_CheckExact(object) ? PyLong_AsSsize_t(object) : Py_ssize_t{-1};
  if (position != -1) return position;
  PyErr_Clear();
  if (PyIndex_Check(object) != 0) {
    const Py_ssize_t clipped = PyNumber_AsSsize_t(object, nullptr);
    if (PyErr_Occurred() == nullptr) return clipped;
    if (PyErr_ExceptionMatches(PyExc_TypeError) == 0) throw PythonError{};
  }
  PyErr_SetString(PyExc_TypeError, "kth must be an integer or a sequence of integers");
  throw PythonError{};
}

// The index of the first position that is out of bounds, or their count.
size_t first_out_of_bounds(std::span<const int64_t> positions, size_t n) {
  int64_t margins = 0;  // without an early exit, so that it is vectorised
  for (const int64_t position : positions) margins |= bounds_margin(position, n);
  if (margins >= 0) return positions.size();
  const auto is_out = [n](int64_t position) { return bounds_margin(position, n) < 0; };
  return std::find_if(positions.begin(), positions.end(), is_out) - positions.begin();
}

Stretch span_of(std::span<const int64_t> positions, size_t n, size_t step) {
  Stretch all{n, 0};
  for (size_t i = 0; i < positions.size(); i += step) {
    const size_t rank = rank_of(positions[i], n);
    all = {std::min(all.first, rank), std::max(all.end, rank + 1)};
  }
  return all;
}

}  // namespace

Positions::Positions(PyObject* positions, size_t n) {
  if (positions == Py_None) {
    if (n != 0) stretches_.push_back({0, n});
  } else if (PyTuple_CheckExact(positions)) {
    take_tuple(positions, n);
  } else if (n != 0) {
    const Rows array(positions);
    const std::span listed(array.row<const int64_t>(0), array.columns());
    if (const size_t bad = first_out_of_bounds(listed, n); bad != listed.size()) {
      throw Error(JITSORT_ERROR_ARGUMENT, "kth is " + std::to_string(listed[bad]) +
                                              ", out of bounds for " + std::to_string(n) +
                                              " items");
    }
    take(listed, n);
  }
}

void Positions::take_tuple(PyObject* positions, size_t n) {
  const size_t count = PyTuple_Size(positions);
  std::array<int64_t, 8> few;
  std::vector<int64_t> many(count > few.size() ? count : 0);
  const std::span listed(many.empty() ? few.data() : many.data(), count);
  for (size_t i = 0; i < count; ++i) {
    PyObject* const item = PyTuple_GetItem(positions, static_cast<Py_ssize_t>(i));
    listed[i] = position_in(item);
    if (n != 0 && bounds_margin(listed[i], n) < 0) {
      PyErr_Format(PyExc_ValueError, "kth is %S, out of bounds for %zu items", item, n);
      throw PythonError{};
    }
  }
  if (n != 0) take(listed, n);
}

void Positions::take(std::span<const int64_t> positions, size_t n) {
  // Any more become one stretch, since to order them would cost more than it could save.
  const size_t most_apart = std::max<size_t>(32, n / 1024);
  if (positions.size() > most_apart) {
    // Where a sample shows that only a sort will do, the others need not be read.
    const bool are_spread = span_of(positions, n, positions.size() / 32).size() > n - n / 8;
    return stretches_.push_back(are_spread ? Stretch{0, n} : span_of(positions, n, 1));
  }
  stretches_.reserve(positions.size());
  for (const int64_t position : positions)
    stretches_.push_back({rank_of(position, n), rank_of(position, n) + 1});
  std::sort(stretches_.begin(), stretches_.end(),
            [](Stretch a, Stretch b) { return a.first < b.first; });
  size_t count = 0;
  for (const Stretch next : stretches_) {
    if (count != 0 && next.first <= stretches_[count - 1].end) {
      stretches_[count - 1].end = next.end;
    } else {
      stretches_[count++] = next;
    }
  }
  stretches_.resize(count);
}

}  // namespace jitsort::python
