from typing import SupportsIndex, overload

import numpy as np

from . import _native
from ._arrays import (BOOL_CODE, INDEX, TYPE_CODES, Array, ArrayLike, Key, NDArray, as_array,
                      axis_index, deliver, from_rows, prepare, to_rows, type_code, zeros_and_ones)

_OFFSET_CODES = {dtype: TYPE_CODES[dtype] for dtype in map(np.dtype, ["u4", "i4", "u8", "i8"])}


@overload
def sort(a: NDArray[Key], axis: SupportsIndex | None = -1, *, descending: bool = False,
         inplace: bool = False, threads: int = 1) -> NDArray[Key]:
    ...


@overload
def sort(a: ArrayLike, axis: SupportsIndex | None = -1, *, descending: bool = False,
         inplace: bool = False, threads: int = 1) -> Array:
    ...


def sort(a: ArrayLike, axis: SupportsIndex | None = -1, *, descending: bool = False,
         inplace: bool = False, threads: int = 1) -> Array:
    """Return `a` sorted along `axis`, or flattened and sorted if that is None, as `numpy.sort`.

    With `inplace`, `a` itself is sorted and keeps its shape. `threads=0` uses every CPU.
    """
    array = as_array(a, inplace)
    code = type_code(array.dtype)
    if axis is not None and array.dtype.isnative:
        index = axis_index(axis, array.ndim)
        result = array if inplace else array.copy("K")
        if _native.sort(result, code, index, descending, threads):
            return a if inplace else result  # type: ignore[return-value]
    rows = to_rows(array, axis, not inplace)
    _native.sort(rows, code, rows.ndim - 1, descending, threads)
    return deliver(rows, a, array, axis, inplace)


def argsort(a: ArrayLike, axis: SupportsIndex | None = -1, *, descending: bool = False,
            threads: int = 1) -> NDArray[np.intp]:
    """Return the indices that sort `a`, as `numpy.argsort(kind="stable")`.

    Equal keys keep their order in both directions. Threads share whole lanes.
    """
    array = as_array(a)
    _, rows, code = prepare(array if array.ndim else array[None], axis)
    if code is BOOL_CODE and _native.has_byte_above_one(rows):
        rows = zeros_and_ones(rows)
    indices = np.empty(rows.shape, INDEX)
    _native.argsort(rows, code, indices, descending, threads)
    return from_rows(indices, axis)


@overload
def sort_segments(a: ArrayLike, offsets: ArrayLike, values: None = None, *,
                  axis: SupportsIndex | None = -1, descending: bool = False,
                  inplace: bool = False, threads: int = 1) -> Array:
    ...


@overload
def sort_segments(a: ArrayLike, offsets: ArrayLike, values: ArrayLike, *,
                  axis: SupportsIndex | None = -1, descending: bool = False,
                  inplace: bool = False, threads: int = 1) -> tuple[Array, Array]:
    ...


def sort_segments(a: ArrayLike, offsets: ArrayLike, values: ArrayLike | None = None, *,
                  axis: SupportsIndex | None = -1, descending: bool = False,
                  inplace: bool = False, threads: int = 1) -> Array | tuple[Array, Array]:
    """Sort each stretch `offsets[i]:offsets[i + 1]` along `axis`; `offsets` is CSR's `indptr`.

    With `values` of the same shape, they move with their keys, stably, and both are returned.
    """
    keys, key_rows, code = prepare(a, axis, inplace, not inplace)
    bounds, offset_code = _checked_offsets(offsets)
    if inplace and np.may_share_memory(bounds, keys):
        bounds = bounds.copy()
    if values is None:
        _native.sort_segments(key_rows, code, bounds, offset_code, None, descending, threads)
        return deliver(key_rows, a, keys, axis, inplace)

    carried = as_array(values, inplace)
    if carried.dtype.hasobject:
        raise TypeError(f"values of dtype {carried.dtype} hold references, and cannot be moved")
    if carried.shape != keys.shape:
        raise ValueError(f"the values have shape {carried.shape}, and the keys {keys.shape}")
    if inplace and np.shares_memory(keys, carried):
        raise ValueError("the keys and the values overlap, so they cannot be sorted in place")
    if inplace and np.may_share_memory(bounds, carried):
        bounds = bounds.copy()
    value_rows = to_rows(carried, axis, not inplace)
    if code is BOOL_CODE and _native.has_byte_above_one(key_rows):
        # The keys' own bytes move as values do, in a copy until nothing more can fail.
        key_bytes = key_rows.copy()
        for moved in (key_bytes, value_rows):
            _native.sort_segments(zeros_and_ones(key_rows), code, bounds, offset_code, moved,
                                  descending, threads)
        key_rows[...] = key_bytes
    else:
        _native.sort_segments(key_rows, code, bounds, offset_code, value_rows, descending, threads)
    return (deliver(key_rows, a, keys, axis, inplace),
            deliver(value_rows, values, carried, axis, inplace))


def _checked_offsets(offsets: ArrayLike) -> tuple[Array, int]:
    if type(offsets) is np.ndarray and offsets.ndim == 1 and offsets.size and offsets.flags.carray:
        if (code := _OFFSET_CODES.get(offsets.dtype)) is not None:
            return offsets, code
    bounds = as_array(offsets)
    if bounds.ndim != 1 or bounds.size == 0:
        raise ValueError(f"offsets must be a list of one or more, not of shape {bounds.shape}")
    if bounds.dtype.kind not in "iu":
        raise TypeError(f"offsets must be integers, not {bounds.dtype}")
    bounds = to_rows(bounds, None) if bounds.itemsize >= 4 else bounds.astype(np.int32)
    return bounds, _OFFSET_CODES[bounds.dtype]
