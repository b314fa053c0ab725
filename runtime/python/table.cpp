#include "runtime/python/table.hpp"

#include <algorithm>
#include <forward_list>
#include <memory>
#include <vector>

namespace jitsort::python {
namespace {

constexpr const char* kTableName = "jitsort.table";

struct Unreference {
  void operator()(PyObject* object) const { Py_DecRef(object); }
};

// The library's table, and all that it borrows.
struct HeldTable {
  HeldTable() { check(jitsort_table_create(&raw)); }
  HeldTable(const HeldTable&) = delete;
  HeldTable& operator=(const HeldTable&) = delete;
  ~HeldTable() { jitsort_table_destroy(raw); }

  void hold(PyObject* object) {
    objects.emplace_front().reset(object);
    Py_IncRef(object);
  }
  const Buffer& buffer_of(PyObject* array) { return buffers.emplace_front(array, PyBUF_STRIDES); }

  void add(jitsort_column column, PyObject* validity) {
    column.struct_size = sizeof column;
    column.validity = static_cast<const uint8_t*>(buffer_of(validity).buf);
    check(jitsort_table_add(raw, &column));
  }

  jitsort_table* raw = nullptr;
  std::forward_list<Buffer> buffers;
  std::forward_list<std::unique_ptr<PyObject, Unreference>> objects;
  std::forward_list<std::vector<jitsort_slice>> slices;
};

template <class Contents>
Contents* contents_of(PyObject* capsule, const char* name) {
  void* const contents = PyCapsule_GetPointer(capsule, name);
  if (contents == nullptr) throw PythonError{};
  return static_cast<Contents*>(contents);
}

HeldTable& table_in(PyObject* handle) { return *contents_of<HeldTable>(handle, kTableName); }

// Returns false for a str that UTF-8 cannot spell.
bool read_string(PyObject* item, bool is_str, jitsort_slice& slice) {
  Py_ssize_t size = 0;
  if (is_str) {
    slice.data = PyUnicode_AsUTF8AndSize(item, &size);
  } else {
    slice.data = PyBytes_AsString(item);
    size = PyBytes_Size(item);
  }
  slice.size = size;
  if (slice.data != nullptr) return true;
  if (PyErr_ExceptionMatches(PyExc_UnicodeError) == 0) throw PythonError{};
  PyErr_Clear();
  return false;
}

}  // namespace

PyObject* new_table() {
  auto* const table = new HeldTable;
  PyObject* const handle = PyCapsule_New(table, kTableName, [](PyObject* capsule) {
    delete static_cast<HeldTable*>(PyCapsule_GetPointer(capsule, kTableName));
  });
  if (handle == nullptr) delete table;
  return handle;
}

PyObject* add_array(PyObject* handle, PyObject* array, int layout, int type, int flags,
                    PyObject* validity) {
  HeldTable& table = table_in(handle);
  const Buffer& items = table.buffer_of(array);
  jitsort_column column{};
  // Rows that share their memory tie, and to the library a stride of 0 means something else.
  const bool is_broadcast = items.strides[0] == 0;
  column.layout = is_broadcast ? JITSORT_LAYOUT_BYTES : layout;
  column.type = type;
  column.rows = items.shape[0];
  column.data = items.buf;
  column.size = is_broadcast ? 0 : items.len / std::max<Py_ssize_t>(items.shape[0], 1);
  column.stride = items.strides[0];
  column.flags = flags;
  table.add(column, validity);
  return none();
}

PyObject* add_strings(PyObject* handle, PyObject* list, int flags, PyObject* validity) {
  HeldTable& table = table_in(handle);
  const Py_ssize_t count = PyList_Size(list);
  if (count < 0) throw PythonError{};
  std::vector<jitsort_slice> slices(count);
  // Not of a subclass, which may compare otherwise.
  const bool is_str = count == 0 || PyUnicode_CheckExact(PyList_GetItem(list, 0));
  for (Py_ssize_t i = 0; i < count; ++i) {
    PyObject* const item = PyList_GetItem(list, i);
    if (Py_TYPE(item) != (is_str ? &PyUnicode_Type : &PyBytes_Type) ||
        !read_string(item, is_str, slices[i]))
      return boolean(false);
  }
  table.hold(list);
  jitsort_column column{};
  column.layout = JITSORT_LAYOUT_SLICES;
  column.rows = count;
  column.data = table.slices.emplace_front(std::move(slices)).data();
  column.flags = flags;
  table.add(column, validity);
  return boolean(true);
}

PyObject* add_arrow(PyObject* handle, PyObject* schema, PyObject* data, PyObject* keys) {
  HeldTable& table = table_in(handle);
  std::vector<jitsort_arrow_key> parsed(std::max<Py_ssize_t>(PyTuple_Size(keys), 0));
  for (size_t i = 0; i < parsed.size(); ++i) {
    if (PyArg_ParseTuple(PyTuple_GetItem(keys, i), "zI", &parsed[i].name, &parsed[i].flags) == 0)
      throw PythonError{};
  }
  jitsort_status status = JITSORT_OK;
  table.hold(data);
  if (schema == Py_None) {
    auto* const stream = contents_of<ArrowArrayStream>(data, "arrow_array_stream");
    const WithoutGil released;
    status = jitsort_table_add_arrow_stream(table.raw, stream, parsed.data(), parsed.size());
  } else {
    const auto* const type = contents_of<ArrowSchema>(schema, "arrow_schema");
    const auto* const array = contents_of<ArrowArray>(data, "arrow_array");
    const WithoutGil released;
    status = jitsort_table_add_arrow(table.raw, type, array, parsed.data(), parsed.size());
  }
  if (status == JITSORT_ERROR_UNSUPPORTED)
    return PyErr_Format(PyExc_TypeError, "%s", jitsort_last_error());
  check(status);
  return none();
}

PyObject* table_rows(PyObject* handle) {
  return PyLong_FromSize_t(jitsort_table_rows(table_in(handle).raw));
}

PyObject* argsort_table(PyObject* handle, const WritableRows& order, ThreadCount threads) {
  const jitsort_table* const table = table_in(handle).raw;
  {
    const WithoutGil released;
    const auto sort = order.ndim == 1 ? jitsort_table_argsort : jitsort_table_argsort_each;
    check(sort(table, order.columns(), order.buf, JITSORT_I64, threads.get()));
  }
  return none();
}

PyObject* unique_rows(PyObject* handle, const WritableRows& first, const WritableRows& inverse,
                      const WritableRows& counts, ThreadCount threads) {
  const jitsort_table* const table = table_in(handle).raw;
  size_t count = 0;
  {
    const WithoutGil released;
    check(jitsort_table_unique(table, first.buf, inverse.buf, counts.buf, JITSORT_I64, &count,
                               threads.get()));
  }
  return PyLong_FromSize_t(count);
}

}  // namespace jitsort::python
