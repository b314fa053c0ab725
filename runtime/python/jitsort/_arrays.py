"""Between the arrays that NumPy allows and the contiguous rows that the library takes."""
import itertools
import operator
from typing import TYPE_CHECKING, Any, SupportsIndex, TypeVar

import numpy as np

from . import _native

# Importing numpy.typing takes longer than loading the library.
if TYPE_CHECKING:
    from numpy.typing import ArrayLike as ArrayLike, DTypeLike as DTypeLike, NDArray as NDArray
else:
    ArrayLike = DTypeLike = Any
    NDArray = np.ndarray

Array = NDArray[Any]
Key = TypeVar("Key", bound=np.generic)

# NumPy 1.25 moved it.
_AxisError: type[Exception] = getattr(np, "exceptions", np).AxisError


class _BoolCode(int):
    """The code of uint8 in an object of its own, so that `is` finds bools at no cost to others."""


def _type_codes() -> "dict[np.dtype[Any], int]":
    names = list(itertools.takewhile(bool, map(_native.type_name, itertools.count())))
    dtypes = map(np.dtype, "u1 i1 u2 i2 u4 i4 u8 i8 f2 f4 f8".split())
    codes = {dtype: names.index(f"{dtype.kind}{8 * dtype.itemsize}") for dtype in dtypes}
    return codes | {np.dtype(bool): _BoolCode(names.index("u8"))}


TYPE_CODES = _type_codes()
BOOL_CODE = TYPE_CODES[np.dtype(bool)]
INDEX = np.dtype(np.intp)
_LAST = -1  # identity with it is only a short cut, and -1.0 must not take that


def type_code(dtype: "np.dtype[Any]") -> int:
    code = TYPE_CODES.get(dtype if dtype.isnative else dtype.newbyteorder("="))
    if code is None:
        raise TypeError(f"jitsort cannot sort dtype {dtype}; it takes bool, integers of 8 to 64 "
                        "bits, float16, float32 and float64")
    return code


def zeros_and_ones(bools: Array) -> Array:
    """Return a copy in which all True items tie. The library ranks their bytes."""
    return bools.view(np.uint8).astype(bool)


def as_array(a: ArrayLike, inplace: bool = False) -> Array:
    if type(a) is not np.ndarray:
        if isinstance(a, np.ma.MaskedArray):
            raise TypeError("jitsort would ignore the mask of a masked array; pass a.filled() or "
                            "a.compressed()")
        if inplace and not isinstance(a, np.ndarray):
            raise TypeError(f"inplace=True needs a NumPy array, not {type(a).__name__}")
        a = np.asarray(a)
    if inplace and not a.flags.writeable:
        raise ValueError("the array is read-only, so it cannot be changed in place")
    return a


def axis_index(axis: SupportsIndex, ndim: int) -> int:
    index = operator.index(axis)
    if not -ndim <= index < ndim:
        raise _AxisError(index, ndim)
    return index % ndim


def to_rows(array: Array, axis: SupportsIndex | None, copy: bool = False) -> Array:
    """Return the array with that axis last: contiguous, aligned and in native byte order."""
    ndim = array.ndim
    if axis is None:
        if ndim != 1:
            # Rather than reshape, which might copy a second time.
            return to_rows(array if ndim else array[None], -1, copy).reshape(-1)
    elif (index := axis_index(axis, ndim)) != ndim - 1:
        array = array.swapaxes(index, -1)
    if not array.dtype.isnative:
        return array.astype(array.dtype.newbyteorder("="), order="C")
    if copy or not ((flags := array.flags).c_contiguous and flags.aligned):
        return array.copy()
    return array


def prepare(a: ArrayLike, axis: SupportsIndex | None, inplace: bool = False,
            copy: bool = False) -> tuple[Array, Array, int]:
    """Return `as_array`, `to_rows` and `type_code`, in one step where `a` is rows already."""
    if type(a) is np.ndarray and axis is _LAST and a.flags.carray and a.ndim:
        if (code := TYPE_CODES.get(a.dtype)) is not None:
            return a, a.copy() if copy else a, code
    array = as_array(a, inplace)
    code = type_code(array.dtype)
    return array, to_rows(array, axis, copy), code


def from_rows(rows: Array, axis: SupportsIndex | None) -> Array:
    """Return a C-contiguous array with the last axis back in its place."""
    return rows if axis is None or axis == -1 else np.ascontiguousarray(rows.swapaxes(axis, -1))


def deliver(rows: Array, a: Any, array: Array, axis: SupportsIndex | None, inplace: bool) -> Array:
    """Undo `prepare`: into `a` itself, or into a new array with its dtype and layout."""
    if inplace:
        if rows is not array:  # NumPy skips the copy where the two are one view
            array[...] = rows.reshape(array.shape) if axis is None else rows.swapaxes(axis, -1)
        return a  # type: ignore[no-any-return]
    if axis is None or (axis is _LAST and array.flags.c_contiguous):
        return rows if array.dtype.isnative else rows.astype(array.dtype)
    result = np.empty_like(array)
    result[...] = rows.swapaxes(axis, -1)
    return result
