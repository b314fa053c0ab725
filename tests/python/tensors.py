"""Producers of DLPack that offer nothing else. They are made from the specification, not NumPy."""
import ctypes
from ctypes import (POINTER, Structure, c_char_p, c_int32, c_int64, c_uint8, c_uint16, c_uint32,
                    c_uint64, c_void_p)

CODES = {"i": 0, "u": 1, "f": 2, "c": 5, "b": 6}
READ_ONLY, IS_COPY = 1, 2

_new_capsule = ctypes.PYFUNCTYPE(ctypes.py_object, c_void_p, c_char_p, c_void_p)(
    ("PyCapsule_New", ctypes.pythonapi))


class _Description(Structure):
    _fields_ = [("data", c_void_p), ("device", c_int32 * 2), ("ndim", c_int32), ("code", c_uint8),
                ("bits", c_uint8), ("lanes", c_uint16), ("shape", POINTER(c_int64)),
                ("strides", POINTER(c_int64)), ("byte_offset", c_uint64)]


class _Versioned(Structure):
    _fields_ = [("version", c_uint32 * 2), ("manager", c_void_p), ("deleter", c_void_p),
                ("flags", c_uint64), ("tensor", _Description)]


class Tensor:
    """Exports the memory of `array`, from an address before it and an offset."""

    def __init__(self, array, code=None, flags=0, device=1, lanes=1, major=1):
        self.array, self.device = array, device
        integers = c_int64 * array.ndim
        strides = None if array.flags.c_contiguous else integers(
            *(stride // array.itemsize for stride in array.strides))
        offset = 64 if array.size else 0
        self._managed = _Versioned((major, 0), None, None, flags, _Description(
            array.ctypes.data - offset if array.size else None, (device, 0), array.ndim,
            CODES[array.dtype.kind] if code is None else code, 8 * array.itemsize, lanes,
            integers(*array.shape), strides, offset))

    def __dlpack_device__(self):
        return self.device, 0

    def __dlpack__(self, *, stream=None, max_version=None):
        assert max_version >= (1, 0)
        return _new_capsule(ctypes.addressof(self._managed), b"dltensor_versioned", None)


class OldTensor(Tensor):
    """From before DLPack 1.0."""

    def __dlpack__(self, *, stream=None):
        return _new_capsule(ctypes.addressof(self._managed.tensor), b"dltensor", None)
