// The table of jitsort._native, and the Python exception for each failure.
#include "runtime/python/binding.hpp"

#include <chrono>
#include <span>
#include <thread>
#include <type_traits>
#include <utility>

#include "runtime/python/accumulator.hpp"
#include "runtime/python/table.hpp"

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

template <class T>
T converted(PyObject* object) {
  if constexpr (std::is_same_v<T, bool>) {
    const int truth = PyObject_IsTrue(object);
    return truth < 0 ? throw PythonError{} : truth != 0;
  } else if constexpr (std::is_integral_v<T>) {
    return static_cast<T>(integer_of(object));
  } else if constexpr (std::is_same_v<T, const char*>) {
    char* text = nullptr;
    if (object != Py_None && PyBytes_AsStringAndSize(object, &text, nullptr) != 0)
      throw PythonError{};
    return text;
  } else {
    return T(object);
  }
}

template <class... Parameters>
PyObject* call(PyObject* (*function)(Parameters...), std::span<PyObject* const> arguments) {
  if (arguments.size() != sizeof...(Parameters))
    return PyErr_Format(PyExc_TypeError, "expected %zu arguments", sizeof...(Parameters));
  return [&]<size_t... kIndex>(std::index_sequence<kIndex...>) {
    return function(converted<std::remove_cvref_t<Parameters>>(arguments[kIndex])...);
  }
  (std::index_sequence_for<Parameters...>{});
}

template <auto kFunction>
PyObject* guarded(PyObject*, PyObject* const* arguments, Py_ssize_t count) noexcept {
  try {
    return call(kFunction, {arguments, static_cast<size_t>(count)});
  } catch (const PythonError&) {
    return nullptr;
  } catch (const Error& error) {
    return PyErr_Format(exception_for(error.status), "%s", error.what());
  } catch (const std::bad_alloc&) {
    return PyErr_NoMemory();
  } catch (const std::exception& error) {
    return PyErr_Format(PyExc_RuntimeError, "%s", error.what());
  }
}

template <auto kFunction>
PyMethodDef method(const char* name) noexcept {
  const auto erased = reinterpret_cast<void (*)()>(guarded<kFunction>);
  return {name, reinterpret_cast<PyCFunction>(erased), METH_FASTCALL, nullptr};
}

PyMethodDef methods[]{
    method<sort>("sort"),
    method<stable_sort>("stable_sort"),
    method<argsort>("argsort"),
    method<sort_segments>("sort_segments"),
    method<merge>("merge"),
    method<partition>("partition"),
    method<argpartition>("argpartition"),
    method<has_positions>("has_positions"),
    method<order_records>("order_records"),
    method<select_ranks>("select_ranks"),
    method<quantiles>("quantiles"),
    method<quantiles_segments>("quantiles_segments"),
    method<rank_filter>("rank_filter"),
    method<move_median>("move_median"),
    method<new_accumulator>("new_accumulator"),
    method<accumulate>("accumulate"),
    method<accumulate_at>("accumulate_at"),
    method<accumulated>("accumulated"),
    method<new_table>("new_table"),
    method<add_array>("add_array"),
    method<add_strings>("add_strings"),
    method<add_arrow>("add_arrow"),
    method<table_rows>("table_rows"),
    method<argsort_table>("argsort_table"),
    method<unique_rows>("unique_rows"),
    method<has_byte_above_one>("has_byte_above_one"),
    method<has_odd_zero_or_nan>("has_odd_zero_or_nan"),
    method<describe_tensor>("describe_tensor"),
    method<type_name>("type_name"),
    method<tune>("tune"),
    method<save_profile>("save_profile"),
    method<info>("info"),
    method<choice>("choice"),
    method<dump>("dump"),
    {},
};

int add_version(PyObject* module) {
  return PyModule_AddStringConstant(module, "version", jitsort_version());
}

}  // namespace

void sleep_for_ever() {
  for (;;) std::this_thread::sleep_for(std::chrono::hours(1));
}

}  // namespace jitsort::python

PyMODINIT_FUNC PyInit__native() {
  using namespace jitsort::python;
  static PyModuleDef_Slot slots[]{
      {Py_mod_exec, reinterpret_cast<void*>(add_version)},
#ifdef Py_GIL_DISABLED
      {Py_mod_gil, Py_MOD_GIL_NOT_USED},  // the module has no state, and reads no mutable object
#endif
      {},
  };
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
