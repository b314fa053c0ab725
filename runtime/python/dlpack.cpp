// Reads a DLPack capsule. It stays unconsumed, so its own destructor releases the tensor.
#include <cstdint>

#include "runtime/python/binding.hpp"

namespace jitsort::python {
namespace {

// The layouts of DLPack's DLTensor and DLManagedTensorVersioned. A DLManagedTensor starts with
// the former.
struct Tensor {
  void* data;
  int32_t device_type;
  int32_t device_id;
  int32_t ndim;
  uint8_t type_code;
  uint8_t type_bits;
  uint16_t type_lanes;
  const int64_t* shape;
  const int64_t* strides;  // in items; null for C order
  uint64_t byte_offset;
};

struct VersionedTensor {
  uint32_t major_version;
  uint32_t minor_version;
  void* manager;
  void (*deleter)(VersionedTensor*);
  uint64_t flags;
  Tensor tensor;
};

PyObject* tuple_of(const int64_t* integers, int32_t count) {
  PyObject* const tuple = PyTuple_New(count);
  for (int32_t i = 0; tuple != nullptr && i < count; ++i) {
    PyObject* const item = PyLong_FromLongLong(integers[i]);
    if (item == nullptr || PyTuple_SetItem(tuple, i, item) != 0) {
      Py_DecRef(tuple);
      return nullptr;
    }
  }
  return tuple;
}

// Takes over the reference to `flags`.
PyObject* described(const Tensor& tensor, PyObject* flags) {
  const unsigned long long address = reinterpret_cast<uintptr_t>(tensor.data) + tensor.byte_offset;
  return Py_BuildValue("Ki(iii)NNN", address, tensor.device_type, tensor.type_code,
                       tensor.type_bits, tensor.type_lanes, tuple_of(tensor.shape, tensor.ndim),
                       tensor.strides == nullptr ? none() : tuple_of(tensor.strides, tensor.ndim),
                       flags);
}

}  // namespace

PyObject* describe_tensor(PyObject* capsule) {
  if (PyCapsule_IsValid(capsule, "dltensor") != 0)
    return described(*static_cast<Tensor*>(PyCapsule_GetPointer(capsule, "dltensor")), none());
  if (PyCapsule_IsValid(capsule, "dltensor_versioned") == 0)
    return PyErr_Format(PyExc_BufferError, "__dlpack__ returned no unused DLPack capsule");
  const auto& managed =
      *static_cast<VersionedTensor*>(PyCapsule_GetPointer(capsule, "dltensor_versioned"));
  if (managed.major_version != 1)
    return PyErr_Format(PyExc_BufferError, "DLPack %u is not known", managed.major_version);
  return described(managed.tensor, PyLong_FromUnsignedLongLong(managed.flags));
}

}  // namespace jitsort::python
