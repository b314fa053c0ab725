"""Arrays on the memory of other objects, through DLPack or the buffer protocol."""
import functools
import importlib
from typing import Any

import numpy as np

from . import _native
from ._arrays import BFLOAT16_BITS, Array

# From dlpack.h. The devices are the CPU, and the memory of CUDA and ROCm that it can address.
_HOST_DEVICES = (1, 3, 11, 13)
_KINDS = {0: "i", 1: "u", 2: "f", 5: "c", 6: "b"}
_BFLOAT16 = (4, 16, 1)
_READ_ONLY, _IS_COPY = 1, 2

_NAMES = {"b1", "i1", "i2", "i4", "i8", "u1", "u2", "u4", "u8", "f2", "f4", "f8", "c8", "c16"}


class _Loan:
    """A tensor's memory, which stays valid for as long as an array refers to this."""

    def __init__(self, tensor: Any) -> None:
        if hasattr(tensor, "__dlpack_device__"):
            _check_device(tensor.__dlpack_device__()[0])
        # PyTorch exports a lazily negated view without its sign.
        if hasattr(tensor, "is_neg") and tensor.is_neg():
            raise BufferError("the tensor is a negated view; pass tensor.resolve_neg()")
        try:
            self._capsule = tensor.__dlpack__(max_version=(1, 0))
        except TypeError:  # from before DLPack 1.0
            self._capsule = tensor.__dlpack__()
        address, device, item, shape, strides, self.flags = _native.describe_tensor(self._capsule)
        _check_device(device)
        self._dtype = _dtype_of(item)
        size = self._dtype.itemsize
        self._shape = shape
        self.__array_interface__ = {"version": 3, "data": (address, False), "shape": shape,
                                    "typestr": f"|V{size}"}
        if strides:
            self.__array_interface__["strides"] = tuple(size * stride for stride in strides)

    def array(self) -> Array:
        if 0 in self._shape:  # its address may be null
            return np.empty(self._shape, self._dtype)
        return np.asarray(self).view(self._dtype)


def readable(tensor: Any, for_indices: bool) -> Array:
    """Return the items of an object that has `__dlpack__`."""
    try:
        loan = _Loan(tensor)
        array = loan.array()
        # Or `overwrite_input` would write to it. Before DLPack 1.0 nothing says that it may.
        array.flags.writeable = loan.flags is not None and loan.flags & _READ_ONLY == 0
    except Exception:
        # It may have another way, as Arrow's arrays with nulls do.
        array = np.asanyarray(tensor)
        if array.dtype == object and array.ndim == 0:
            raise
    if array.dtype is BFLOAT16_BITS and not for_indices:
        # No dtype can return these items, but a float32 holds each in its upper half.
        widened = array.view(np.uint16).astype(np.uint32)
        widened <<= 16
        return widened.view(np.float32)
    return array


def writable(a: Any) -> Array:
    """Return an array through which `a` itself changes."""
    if hasattr(type(a), "__dlpack__"):
        loan = _Loan(a)
        array = loan.array()
        is_read_only = (_is_read_only_as_array(a) if loan.flags is None
                        else loan.flags & (_READ_ONLY | _IS_COPY) != 0)
    else:
        try:
            buffer = memoryview(a)
        except TypeError:
            raise TypeError("inplace=True needs an array, a tensor or a buffer, not "
                            f"{type(a).__name__}") from None
        array, is_read_only = np.asarray(buffer), buffer.readonly
    if is_read_only:
        raise ValueError(f"the {type(a).__name__} is read-only, so it cannot be changed in place")
    return array


def _is_read_only_as_array(tensor: Any) -> bool:
    """DLPack before 1.0 has no flag for that, and some immutable arrays export it."""
    try:
        return not np.asarray(tensor).flags.writeable
    except (TypeError, RuntimeError):
        return False


def _check_device(device: int) -> None:
    if device not in _HOST_DEVICES:
        raise BufferError(f"the tensor is on DLPack device {int(device)}; move it to the CPU")


def _dtype_of(item: tuple[int, int, int]) -> "np.dtype[Any]":
    if item == _BFLOAT16:
        return _bfloat16()
    code, bits, lanes = item
    name = f"{_KINDS.get(code)}{bits / 8:g}"
    if lanes != 1 or name not in _NAMES:
        raise TypeError(f"no dtype has DLPack's type {code} with {lanes} x {bits} bits")
    return np.dtype(name)


@functools.cache
def _bfloat16() -> "np.dtype[Any]":
    try:
        scalar: type[np.generic] = importlib.import_module("ml_dtypes").bfloat16
    except ImportError:
        return BFLOAT16_BITS
    return np.dtype(scalar)
