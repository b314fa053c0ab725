// What the functions of jitsort._native share. The Python layer has checked their shapes and
// dtypes.
#pragma once

#include <Python.h>

#include <algorithm>
#include <jitsort/jitsort.hpp>

namespace jitsort::python {

// Thrown when Python's error indicator is set already.
struct PythonError {};

template <class... Outputs>
void parse(PyObject* arguments, const char* format, Outputs*... outputs) {
  if (PyArg_ParseTuple(arguments, format, outputs...) == 0) throw PythonError{};
}

inline void check(jitsort_status status) {
  if (status != JITSORT_OK) throw Error(status, jitsort_last_error());
}

inline PyObject* none() { return Py_NewRef(Py_None); }

// An array's memory, held for the length of a call. None gives a null `buf`.
class Buffer : public Py_buffer {
 public:
  static constexpr int kReadRows = PyBUF_C_CONTIGUOUS;
  static constexpr int kWriteRows = PyBUF_C_CONTIGUOUS | PyBUF_WRITABLE;

  Buffer(PyObject* array, int access) : Py_buffer{} {
    if (array != Py_None && PyObject_GetBuffer(array, this, access) != 0) throw PythonError{};
  }
  Buffer(const Buffer&) = delete;
  Buffer& operator=(const Buffer&) = delete;
  ~Buffer() { PyBuffer_Release(this); }

  [[nodiscard]] size_t columns() const { return shape[ndim - 1]; }
  [[nodiscard]] size_t rows() const { return len == 0 ? 0 : len / (columns() * itemsize); }
  [[nodiscard]] std::byte* row(size_t index) const {
    return static_cast<std::byte*>(buf) + index * columns() * itemsize;
  }
};

// Lets other Python threads run until the end of the scope.
class WithoutGil {
 public:
  WithoutGil() = default;
  WithoutGil(const WithoutGil&) = delete;
  WithoutGil& operator=(const WithoutGil&) = delete;
  ~WithoutGil() { PyEval_RestoreThread(state_); }

 private:
  PyThreadState* state_ = PyEval_SaveThread();
};

class ThreadCount {
 public:
  explicit ThreadCount(Py_ssize_t count)
      : threads_{sizeof threads_, static_cast<size_t>(count), nullptr, nullptr} {
    if (count < 0)
      throw Error(JITSORT_ERROR_ARGUMENT, "threads is negative; use 0 for one on each CPU");
  }
  [[nodiscard]] const jitsort_threads* get() const {
    return threads_.count == 1 ? nullptr : &threads_;
  }

 private:
  jitsort_threads threads_;
};

// jitsort/_native.pyi lists their arguments.
PyObject* sort(PyObject* arguments);
PyObject* argsort(PyObject* arguments);
PyObject* sort_segments(PyObject* arguments);
PyObject* partition(PyObject* arguments);
PyObject* top_k(PyObject* arguments);
PyObject* median(PyObject* arguments);
PyObject* type_name(PyObject* arguments);
PyObject* tune(PyObject* arguments);
PyObject* save_profile(PyObject* arguments);
PyObject* info(PyObject* arguments);
PyObject* choice(PyObject* arguments);
PyObject* dump(PyObject* arguments);

}  // namespace jitsort::python
