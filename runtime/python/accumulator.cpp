#include "runtime/python/accumulator.hpp"

namespace jitsort::python {
namespace {

constexpr const char* kHandleName = "jitsort.TopKAccumulator";

jitsort_top_k* accumulator_in(PyObject* handle) {
  void* const accumulator = PyCapsule_GetPointer(handle, kHandleName);
  if (accumulator == nullptr) throw PythonError{};
  return static_cast<jitsort_top_k*>(accumulator);
}

void destroy_accumulator(PyObject* handle) {
  jitsort_top_k_destroy(static_cast<jitsort_top_k*>(PyCapsule_GetPointer(handle, kHandleName)));
}

}  // namespace

PyObject* new_accumulator(Py_ssize_t k, int type, bool descending) {
  jitsort_top_k* accumulator = nullptr;
  check(jitsort_top_k_create(k, type, flags_for(descending), &accumulator));
  PyObject* const handle = PyCapsule_New(accumulator, kHandleName, destroy_accumulator);
  if (handle == nullptr) jitsort_top_k_destroy(accumulator);
  return handle;
}

PyObject* accumulate(PyObject* handle, const Rows& items, Py_ssize_t first_index) {
  jitsort_top_k* const accumulator = accumulator_in(handle);
  {
    const WithoutGil released;
    check(jitsort_top_k_add(accumulator, items.buf, items.columns(), first_index));
  }
  return none();
}

PyObject* accumulate_at(PyObject* handle, const Rows& items, const Rows& indices) {
  jitsort_top_k* const accumulator = accumulator_in(handle);
  {
    const WithoutGil released;
    for (size_t i = 0; i < items.columns(); ++i) {
      check(jitsort_top_k_add(accumulator, items.row(0) + i * items.itemsize, 1,
                              indices.row<uint64_t>(0)[i]));
    }
  }
  return none();
}

PyObject* accumulated(PyObject* handle, const WritableRows& items, const WritableRows& indices) {
  const jitsort_top_k* const accumulator = accumulator_in(handle);
  size_t count = 0;
  {
    const WithoutGil released;
    check(jitsort_top_k_get(accumulator, items.buf, static_cast<uint64_t*>(indices.buf), &count));
  }
  return PyLong_FromSize_t(count);
}

}  // namespace jitsort::python
