"""The stable merge of two sorted arrays, and of values that go with their keys."""
from typing import Any, overload

import numpy as np

from . import _native
from ._arrays import (BFLOAT16_CODE, BOOL_CODE, NAT, PAIR_CODES, TYPE_CODES, Array, ArrayLike,
                      as_array, number_code, to_rows, unsupported, zeros_and_ones)


@overload
def merge(a: ArrayLike, b: ArrayLike, values: None = None, *, descending: bool = False,
          out: Array | None = None) -> Array:
    ...


@overload
def merge(a: ArrayLike, b: ArrayLike, values: tuple[ArrayLike, ArrayLike], *,
          descending: bool = False, out: Array | None = None) -> tuple[Array, Array]:
    ...


def merge(a: ArrayLike, b: ArrayLike, values: tuple[ArrayLike, ArrayLike] | None = None, *,
          descending: bool = False, out: Array | None = None) -> Array | tuple[Array, Array]:
    """Return the stable sort of `numpy.concatenate([a, b])`, where both are sorted already.

    `values` are two arrays, one value for each key; they move with the keys, and both results are
    returned. `out` receives the keys. An array that is out of order raises ValueError.
    """
    # The usual call is told without any other, which would show in a short merge.
    if (values is None and out is None and type(a) is np.ndarray and type(b) is np.ndarray
            and a.ndim == b.ndim == 1 and a.dtype is b.dtype and a.dtype.kind in "iuf"
            and a.flags.carray and b.flags.carray
            and (usual := TYPE_CODES.get(a.dtype)) is not None):
        merged = np.empty(len(a) + len(b), a.dtype)
        _native.merge(a, b, usual, merged, descending)
        return merged
    first, second = as_array(a), as_array(b)
    if first.ndim != 1 or second.ndim != 1:
        raise ValueError(f"merge takes arrays of one dimension, not of shapes {first.shape} and "
                         f"{second.shape}")
    dtype = first.dtype
    if dtype is not second.dtype or not dtype.isnative:
        dtype = np.result_type(dtype, second.dtype)
    code = number_code(dtype)
    if code is None and dtype.kind not in "mM":
        raise unsupported(dtype)
    n = len(first) + len(second)
    if out is not None:
        _check_out(out, dtype, n, first, second)
    carried = None if values is None else _checked_values(values, first, second)
    first, second = _as_row(first, dtype), _as_row(second, dtype)
    keys = out if out is not None and out.flags.carray else np.empty(n, dtype)

    moved = None
    if code is not None and code is not BOOL_CODE and carried is None:
        _native.merge(first, second, code, keys, descending)
    else:
        moved = _merge_by_stand_ins(first, second, carried, keys, descending)
    if out is not None and keys is not out:
        out[...] = keys
        keys = out
    return keys if moved is None else (keys, moved)


def _as_row(array: Array, dtype: "np.dtype[Any]") -> Array:
    if array.dtype is not dtype:
        array = array.astype(dtype, copy=False)
    return array if array.flags.carray else to_rows(array, -1)


def _check_out(out: Array, dtype: "np.dtype[Any]", n: int, first: Array, second: Array) -> None:
    if not isinstance(out, np.ndarray) or as_array(out, True).dtype != dtype:
        raise TypeError(f"out must be a NumPy array of dtype {dtype}")
    if out.shape != (n,):
        raise ValueError(f"out has shape {out.shape}, and the result {(n,)}")
    for name, keys in (("first", first), ("second", second)):
        if np.shares_memory(out, keys):
            raise ValueError(f"the {name} array and out overlap")


def _checked_values(values: tuple[ArrayLike, ArrayLike], first: Array, second: Array) -> Array:
    """Return the two arrays of values as one."""
    if not isinstance(values, (tuple, list)) or len(values) != 2:
        raise TypeError("values must be a tuple of two arrays, one for each array of keys")
    both = [as_array(each) for each in values]
    for carried, keys in zip(both, (first, second)):
        if carried.shape != keys.shape:
            raise ValueError(f"the values have shape {carried.shape}, and the keys {keys.shape}")
    return np.concatenate(both)


def _merge_by_stand_ins(first: Array, second: Array, values: Array | None, keys: Array,
                        descending: bool) -> Array | None:
    """Fill `keys`, and return the values in their order."""
    if keys.dtype.kind == "b" and any(map(_native.has_byte_above_one, (first, second))):
        order = _moved_with(zeros_and_ones(first), zeros_and_ones(second), np.arange(len(keys)),
                            descending)
        keys.view(np.uint8)[...] = np.concatenate([first.view(np.uint8),
                                                   second.view(np.uint8)])[order]
        return None if values is None else values[order]
    is_shifted = False
    if keys.dtype.kind in "mM":
        first, second, keys = first.view(np.int64), second.view(np.int64), keys.view(np.int64)
        # Taking one from every item wraps NaT round to the greatest.
        is_shifted = not descending and NAT in (first.min(initial=0), second.min(initial=0))
        if is_shifted:
            first, second = first - 1, second - 1
    moved = None if values is None else _moved_with(first, second, values, descending)
    _native.merge(first, second, _code_of(keys), keys, descending)
    if is_shifted:
        keys += 1
    return moved


def _code_of(numbers: Array) -> int:
    code = number_code(numbers.dtype)
    if code is None:
        raise unsupported(numbers.dtype)
    return code


def _moved_with(first: Array, second: Array, values: Array, descending: bool) -> Array:
    """Merge pairs of each key and its value or, where that does not fit, its index."""
    if _code_of(first) == BFLOAT16_CODE:
        first, second = ((keys.view(np.uint16).astype(np.uint32) << 16).view(np.float32)
                         for keys in (first, second))
    key = first.dtype
    if key.itemsize < 4:
        key = np.dtype(np.float32 if key.kind == "f" else np.int32)
    fits = values.itemsize in (4, 8) and not values.dtype.hasobject
    words = values.view(f"u{values.itemsize}") if fits else np.arange(len(values))
    layout = np.dtype([("key", key), ("value", words.dtype)], align=True)
    pairs, merged = np.empty(len(values), layout), np.empty(len(values), layout)
    middle = len(first)
    with np.errstate(invalid="ignore"):  # widening a signalling NaN
        pairs["key"][:middle], pairs["key"][middle:] = first, second
    pairs["value"] = words
    _native.merge(pairs[:middle], pairs[middle:],
                  PAIR_CODES[key.kind, key.itemsize, layout.itemsize], merged, descending)
    moved: Array = merged["value"].copy().view(values.dtype) if fits else values[merged["value"]]
    return moved
