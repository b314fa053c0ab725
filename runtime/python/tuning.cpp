// Tuning and inspection. Each may wait for the library's lock, so none holds the GIL meanwhile.
#include "runtime/python/binding.hpp"

namespace jitsort::python {
namespace {

template <class Call>
auto without_gil(Call call) {
  const WithoutGil released;
  return call();
}

}  // namespace

PyObject* type_name(PyObject* arguments) {
  int type = 0;
  parse(arguments, "i", &type);
  return Py_BuildValue("z", jitsort_type_name(type));
}

PyObject* tune(PyObject* arguments) {
  int type = 0, effort = 0, retune = 0;
  parse(arguments, "iip", &type, &effort, &retune);
  without_gil([&] {
    init({.types = {static_cast<Type>(type)},
          .effort = static_cast<Effort>(effort),
          .batches = true,
          .argsorts = true,
          .retune = retune != 0});
  });
  return none();
}

PyObject* save_profile(PyObject* arguments) {
  const char* path = nullptr;
  parse(arguments, "|y", &path);
  check(without_gil([&] { return jitsort_save_profile(path); }));
  return none();
}

PyObject* info(PyObject*) {
  const Info facts = without_gil(jitsort::info);
  return Py_BuildValue("yyyyyyy", facts.cpu, facts.features, facts.isa, facts.isa_reason,
                       facts.profile_path, facts.profile_status, facts.ignored_settings);
}

PyObject* choice(PyObject* arguments) {
  int type = 0, order = 0, purpose = 0;
  Py_ssize_t n = 0;
  parse(arguments, "inpi", &type, &n, &order, &purpose);
  const Choice chosen = without_gil([&] {
    return jitsort::choice(static_cast<Type>(type), n, static_cast<Order>(order),
                           static_cast<Purpose>(purpose));
  });
  return PyUnicode_FromString(chosen.kernel);
}

PyObject* dump(PyObject* arguments) {
  const char* kernel = nullptr;
  int format = 0;
  parse(arguments, "si", &kernel, &format);
  const std::string bytes =
      without_gil([&] { return jitsort::dump(kernel, static_cast<DumpFormat>(format)); });
  return PyBytes_FromStringAndSize(bytes.data(), static_cast<Py_ssize_t>(bytes.size()));
}

}  // namespace jitsort::python
