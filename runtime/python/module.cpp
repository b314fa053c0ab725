// The table of jitsort._native, and the Python exception for each failure.
#include "runtime/python/binding.hpp"

namespace jitsort::python {
namespace {

PyObject* exception_for(jitsort_status status) {
  switch (status) {
    case JITSORT_ERROR_ARGUMENT: return PyExc_ValueError;
    case JITSORT_ERROR_IO: return PyExc_OSError;
    case JITSORT_ERROR_MEMORY: return PyExc_MemoryError;
    default: return PyExc_RuntimeError;
  }
}

template <PyObject* (*kFunction)(PyObject*)>
PyObject* guarded(PyObject*, PyObject* arguments) noexcept {
  try {
    return kFunction(arguments);
  } catch (const PythonError&) {
    return nullptr;
  } catch (const Error& error) {
    return PyErr_Format(exception_for(error.status()), "%s", error.what());
  } catch (const std::bad_alloc&) {
    return PyErr_NoMemory();
  } catch (const std::exception& error) {
    return PyErr_Format(PyExc_RuntimeError, "%s", error.what());
  }
}

template <PyObject* (*kFunction)(PyObject*)>
constexpr PyMethodDef method(const char* name) noexcept {
  return {name, guarded<kFunction>, METH_VARARGS, nullptr};
}

PyMethodDef methods[]{
    method<sort>("sort"),
    method<argsort>("argsort"),
    method<sort_segments>("sort_segments"),
    method<partition>("partition"),
    method<top_k>("top_k"),
    method<median>("median"),
    method<type_name>("type_name"),
    method<tune>("tune"),
    method<save_profile>("save_profile"),
    method<info>("info"),
    method<choice>("choice"),
    method<dump>("dump"),
    {},
};

int add_version(PyObject* module) {
  return PyModule_AddStringConstant(module, "version", version());
}

}  // namespace
}  // namespace jitsort::python

PyMODINIT_FUNC PyInit__native() {
  using namespace jitsort::python;
  static PyModuleDef_Slot slots[]{{Py_mod_exec, reinterpret_cast<void*>(add_version)}, {}};
  static PyModuleDef definition{PyModuleDef_HEAD_INIT,
                                "jitsort._native",
                                nullptr,
                                0,
                                methods,
                                slots,
                                nullptr,
                                nullptr,
                                nullptr};
  return PyModuleDef_Init(&definition);
}
