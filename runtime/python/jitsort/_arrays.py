"""Between the arrays that NumPy allows and the lines and rows that the library takes."""
import itertools
import operator
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, SupportsIndex, TypeVar

import numpy as np

from . import _native

# Importing numpy.typing takes longer than loading the library.
if TYPE_CHECKING:
    from typing import Protocol, TypeAlias

    import numpy.typing
    from numpy.typing import DTypeLike as DTypeLike, NDArray as NDArray

    class Tensor(Protocol):
        def __dlpack_device__(self) -> tuple[Any, int]:
            ...

    ArrayLike: TypeAlias = numpy.typing.ArrayLike | Tensor
else:
    ArrayLike = DTypeLike = Any
    NDArray = np.ndarray

Array = NDArray[Any]
Key = TypeVar("Key", bound=np.generic)

# Taken now, since a program may go on to put jitsort's functions in their place.
NUMPYS: dict[str, Callable[..., Any]] = {
    name: getattr(np, name) for name in (
        "sort", "argsort", "partition", "argpartition", "median", "nanmedian", "quantile",
        "nanquantile", "percentile", "nanpercentile", "lexsort", "unique")}

# NumPy 1.25 moved it.
_AxisError: type[Exception] = getattr(np, "exceptions", np).AxisError


class _BoolCode(int):
    """The code of uint8 in an object of its own, so that `is` finds bools at no cost to others."""


def _type_codes(names: list[str | None]) -> "dict[np.dtype[Any], int]":
    dtypes = map(np.dtype, "u1 i1 u2 i2 u4 i4 u8 i8 f2 f4 f8".split())
    codes = {dtype: names.index(f"{dtype.kind}{8 * dtype.itemsize}") for dtype in dtypes}
    return codes | {np.dtype(bool): _BoolCode(names.index("u8"))}


_TYPE_NAMES = list(itertools.takewhile(bool, map(_native.type_name, itertools.count())))
TYPE_CODES = _type_codes(_TYPE_NAMES)
BFLOAT16_CODE = _TYPE_NAMES.index("bf16")
# By the key's kind and bytes, and the pair's bytes.
PAIR_CODES = {(kind, *sizes): _TYPE_NAMES.index(f"kv{kind.strip('u')}{name}") for kind in "uif"
              for name, sizes in (("32", (4, 8)), ("32_64", (4, 16)), ("64", (8, 16)))}
# NumPy has no bfloat16. Without the one of ml_dtypes, a tensor's items are seen as this.
BFLOAT16_BITS = np.dtype([("jitsort.bfloat16", np.uint16)])
BOOL_CODE = TYPE_CODES[np.dtype(bool)]
NAT = -2**63  # as an int64
INDEX = np.dtype(np.intp)
LAST = -1  # identity with it is only a short cut, and -1.0 must not take that


def number_code(dtype: "np.dtype[Any]") -> int | None:
    """Return the library's code for a dtype whose items it can order as they are."""
    try:
        code = TYPE_CODES.get(dtype if dtype.isnative else dtype.newbyteorder("="))
    except TypeError:  # a dtype has no hash if its na_object or a field's title has none
        return None
    if code is None and dtype.itemsize == 2:
        # By name, so as not to import ml_dtypes. A user's dtype may have no scalar type.
        if getattr(dtype.type, "__name__", "") == "bfloat16" or dtype is BFLOAT16_BITS:
            return BFLOAT16_CODE
    return code


def unsupported(dtype: "np.dtype[Any]") -> TypeError:
    return TypeError(f"this call cannot sort dtype {dtype}; it takes bool, integers of 8 to 64 "
                     "bits, float16, bfloat16, float32, float64, datetime64 and timedelta64")


def has_byte_above_one(bools: Array) -> bool:
    if bools.flags.c_contiguous:
        return _native.has_byte_above_one(bools)
    return bool(bools.view(np.uint8).max() > 1)


def zeros_and_ones(bools: Array) -> Array:
    """Return a copy in which all True items tie. The library ranks their bytes."""
    return bools.view(np.uint8).astype(bool)


def as_any_array(a: object, inplace: bool = False, for_indices: bool = False) -> Array:
    """Return an array on the memory of `a` where there is one, of a subclass if `a` is."""
    if not isinstance(a, np.ndarray):
        if not inplace and (type(a) is list or not hasattr(type(a), "__dlpack__")):
            return np.asanyarray(a)
        from . import _tensors
        return _tensors.writable(a) if inplace else _tensors.readable(a, for_indices)
    if inplace:
        if not a.flags.writeable:
            raise ValueError("the array is read-only, so it cannot be changed in place")
        if type(a) is not np.ndarray and not is_masked(a):
            return np.asarray(a)
    return a


def as_keys(a: ArrayLike, inplace: bool = False) -> Array:
    """Return `as_any_array` for a call that gives indices, where a scalar counts as one item."""
    array = as_any_array(a, inplace, for_indices=True)
    return array if array.ndim else array[None]


def as_array(a: ArrayLike, inplace: bool = False) -> Array:
    """Return a plain array, for the calls that NumPy lacks and so cannot be handed."""
    if type(a) is np.ndarray and (not inplace or a.flags.writeable):
        return a
    if is_masked(a):
        raise TypeError("this call would ignore the mask of a masked array; pass a.filled() or "
                        "a.compressed()")
    return np.asarray(as_any_array(a, inplace))


def is_masked(a: object) -> bool:
    # In this order, since the first use of numpy.ma imports it.
    return isinstance(a, np.ndarray) and hasattr(a, "mask") and isinstance(a, np.ma.MaskedArray)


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


def is_readable(array: Array) -> bool:
    """Return whether the calls for any axis can read the items where they lie."""
    return array.flags.aligned and array.dtype.isnative


def are_rows(array: Array, axis: SupportsIndex) -> bool:
    """Return whether the lines lie as `to_rows` would put them."""
    return array.swapaxes(axis_index(axis, array.ndim), -1).flags.c_contiguous


def code_of_rows(a: Any, axis: object, inplace: bool = False) -> int | None:
    """Return `number_code` if `a` is rows along `axis` already: a short call's short cut."""
    if (type(a) is np.ndarray and (axis is LAST or axis is a.ndim - 1) and a.ndim
            and (a.flags.carray or (not inplace and a.flags.c_contiguous and a.flags.aligned))):
        try:
            return TYPE_CODES.get(a.dtype)
        except TypeError:  # as in number_code
            pass
    return None


def plain_code(array: Array) -> int | None:
    """Return `number_code`, or None for a subclass."""
    return number_code(array.dtype) if type(array) is np.ndarray else None


def to_lines(array: Array, axis: SupportsIndex | None) -> tuple[Array, int]:
    """Return the items as the library can read them, with no transposing, and their axis."""
    if axis is None:
        return to_rows(array, None), LAST
    index = axis_index(axis, array.ndim)
    return array if is_readable(array) else array.astype(array.dtype.newbyteorder("=")), index


def from_rows(rows: Array, axis: SupportsIndex | None) -> Array:
    """Return a C-contiguous array with the last axis back in its place."""
    return rows if axis is None or axis == -1 else np.ascontiguousarray(rows.swapaxes(axis, -1))


def deliver(rows: Array, a: Any, array: Array, axis: SupportsIndex | None, inplace: bool) -> Array:
    """Undo `to_rows`: into `a` itself, or into a new array with its dtype and layout."""
    if inplace:
        if rows is not array:  # NumPy skips the copy where the two are one view
            array[...] = rows.reshape(array.shape) if axis is None else rows.swapaxes(axis, -1)
        return a  # type: ignore[no-any-return]
    if axis is None or (axis is LAST and array.flags.c_contiguous):
        return rows if array.dtype.isnative else rows.astype(array.dtype)
    result = np.empty_like(array)
    result[...] = rows.swapaxes(axis, -1)
    return result
