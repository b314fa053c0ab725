// A table of key columns, which Python holds by a handle. One thread uses it.
#pragma once

#include "runtime/python/binding.hpp"

namespace jitsort::python {

PyObject* new_table();
PyObject* add_array(PyObject* handle, PyObject* array, int layout, int type, int flags,
                    PyObject* validity);
PyObject* add_strings(PyObject* handle, PyObject* list, int flags, PyObject* validity);
PyObject* add_arrow(PyObject* handle, PyObject* schema, PyObject* data, PyObject* keys);
PyObject* table_rows(PyObject* handle);
PyObject* argsort_table(PyObject* handle, const WritableRows& order, ThreadCount threads);
PyObject* unique_rows(PyObject* handle, const WritableRows& first, const WritableRows& inverse,
                      const WritableRows& counts, ThreadCount threads);

}  // namespace jitsort::python
