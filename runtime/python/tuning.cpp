// Tuning and inspection. Each may wait for the library's lock, so none holds the GIL meanwhile.
#include <optional>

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
  jitsort_options options = JITSORT_OPTIONS_INIT;
  options.types = &type;
  options.type_count = 1;
  options.effort = effort;
  options.batches = options.argsorts = 1;
  options.retune = retune ? 1 : 0;
  check(without_gil([&] { return jitsort_init(&options); }));
  return none();
}

PyObject* save_profile(const char* path) {
  check(without_gil([&] { return jitsort_save_profile(path); }));
  return none();
}

PyObject* info() {
  jitsort_info facts{};
  facts.struct_size = sizeof facts;
  check(without_gil([&] { return jitsort_get_info(&facts); }));
  return Py_BuildValue("yyyyyyy", facts.cpu, facts.features, facts.isa, facts.isa_reason,
                       facts.profile_path, facts.profile_status, facts.ignored_settings);
}

PyObject* choice(int type, Py_ssize_t n, bool descending, int purpose) {
  jitsort_choice chosen{};
  chosen.struct_size = sizeof chosen;
  const jitsort_flags flags = flags_for(descending) | purpose;
  check(without_gil([&] { return jitsort_get_choice(n, type, flags, &chosen); }));
  return PyUnicode_FromString(chosen.kernel);
}

PyObject* dump(const char* kernel, int format) {
  std::optional<std::string> content;
  const auto keep = [](const char* bytes, size_t size, void* user) {
    try {
      static_cast<decltype(content)*>(user)->emplace(bytes, size);
    } catch (const std::bad_alloc&) {
      return;  // reported below, since it must not pass through the C interface
    }
  };
  check(without_gil([&] { return jitsort_dump(kernel, format, keep, &content); }));
  if (!content) return PyErr_NoMemory();
  return PyBytes_FromStringAndSize(content->data(), static_cast<Py_ssize_t>(content->size()));
}

}  // namespace jitsort::python
