// The handle behind jitsort.TopKAccumulator, which holds a lock during each of these calls.
#pragma once

#include "runtime/python/binding.hpp"

namespace jitsort::python {

PyObject* new_accumulator(Py_ssize_t k, int type, bool descending);
PyObject* accumulate(PyObject* handle, const Rows& items, Py_ssize_t first_index);
PyObject* accumulate_at(PyObject* handle, const Rows& items, const Rows& indices);
PyObject* accumulated(PyObject* handle, const WritableRows& items, const WritableRows& indices);

}  // namespace jitsort::python
