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

PyObject* type_name(int type) { return Py_BuildValue("z", jitsort_type_name(type)); }

PyObject* tune(int type, int effort, bool retune) {
  without_gil([&] {
    init({.types = {static_cast<Type>(type)},
          .effort = static_cast<Effort>(effort),
          .batches = true,
          .argsorts = true,
          .retune = retune});
  });
  return none();
}

PyObject* save_profile(const char* path) {
  check(without_gil([&] { return jitsort_save_profile(path); }));
  return none();
}

PyObject* info() {
  const Info facts = without_gil(jitsort::info);
  return Py_BuildValue("yyyyyyy", facts.cpu, facts.features, facts.isa, facts.isa_reason,
                       facts.profile_path, facts.profile_status, facts.ignored_settings);
}

PyObject* choice(int type, Py_ssize_t n, bool descending, int purpose) {
  const Choice chosen = without_gil([&] {
    return jitsort::choice(static_cast<Type>(type), n, static_cast<Order>(flags_for(descending)),
                           static_cast<Purpose>(purpose));
  });
  return PyUnicode_FromString(chosen.kernel);
}

PyObject* dump(const char* kernel, int format) {
  const std::string bytes =
      without_gil([&] { return jitsort::dump(kernel, static_cast<DumpFormat>(format)); });
  return PyBytes_FromStringAndSize(bytes.data(), static_cast<Py_ssize_t>(bytes.size()));
}

}  // namespace jitsort::python
