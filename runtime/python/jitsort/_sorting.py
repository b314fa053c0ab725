from typing import Any, SupportsIndex, overload

import numpy as np

from . import _native
from ._arguments import Fields, Request, sort_kind
from ._arrays import (BOOL_CODE, INDEX, LAST, TYPE_CODES, Array, ArrayLike, Key, NDArray,
                      are_rows, as_any_array, as_array, as_keys, axis_index, code_of_rows, deliver,
                      has_byte_above_one, is_readable, number_code, plain_code, to_lines, to_rows,
                      zeros_and_ones)

_OFFSET_CODES = {dtype: TYPE_CODES[dtype] for dtype in map(np.dtype, ["u4", "i4", "u8", "i8"])}
_STABLE = "stable"  # identity with it is only a short cut


@overload
def sort(a: NDArray[Key], axis: SupportsIndex | None = -1, kind: str | None = None,
         order: Fields = None, *, stable: bool | None = None, descending: bool | None = None,
         inplace: bool = False, threads: int = 1) -> NDArray[Key]:
    ...


@overload
def sort(a: ArrayLike, axis: SupportsIndex | None = -1, kind: str | None = None,
         order: Fields = None, *, stable: bool | None = None, descending: bool | None = None,
         inplace: bool = False, threads: int = 1) -> Array:
    ...


def sort(a: ArrayLike, axis: SupportsIndex | None = -1, kind: str | None = None,
         order: Fields = None, *, stable: bool | None = None, descending: bool | None = None,
         inplace: bool = False, threads: int = 1) -> Array:
    """Return `a` sorted along `axis`, or flattened and sorted if that is None, as `numpy.sort`.

    With `inplace`, `a` itself is sorted and keeps its shape. `threads=0` uses every CPU.
    """
    if stable is not None or (kind is not None and kind is not _STABLE):
        kind = sort_kind(kind, stable)
    # The usual array, dtype and axis are told without a call, which would show in a short sort.
    array = (a if type(a) is np.ndarray and (not inplace or a.flags.writeable)
             else as_any_array(a, inplace))
    dtype = array.dtype
    try:
        code = TYPE_CODES.get(dtype) or number_code(dtype)
    except TypeError:  # as in number_code
        code = None
    if code is None or order is not None or type(array) is not np.ndarray:
        from . import _routes
        return _routes.arranged(a, array, Request(None, axis, kind, order, descending, threads),
                                inplace)
    if kind == "stable" and dtype.kind not in "iu":  # equal integers cannot be told apart
        if code_of_rows(array, axis, inplace) is not None:
            rows = _sort_stably(array if inplace else array.copy(), code, descending, threads)
            return a if inplace else rows  # type: ignore[return-value]
        if not _sorts_as_if_stable(array, axis, code):
            rows = _sort_stably(to_rows(array, axis, not inplace), code, descending, threads)
            return deliver(rows, a, array, axis, inplace)
    if axis is not None and dtype.isnative:
        ndim = array.ndim
        index = ndim - 1 if axis is LAST and ndim else axis_index(axis, ndim)
        result = array if inplace else array.copy("K")
        if _native.sort(result, code, index, descending, threads):
            return a if inplace else result  # type: ignore[return-value]
    rows = to_rows(array, axis, not inplace)
    _native.sort(rows, code, rows.ndim - 1, descending, threads)
    return deliver(rows, a, array, axis, inplace)


def _sort_stably(rows: Array, code: int, descending: bool | None, threads: int) -> Array:
    if code is BOOL_CODE and _native.has_byte_above_one(rows):
        indices = argsort(rows, descending=descending, threads=threads)
        rows[...] = np.take_along_axis(rows, indices, -1)
    else:
        _native.stable_sort(rows, code, descending, threads)
    return rows


def _sorts_as_if_stable(array: Array, axis: SupportsIndex | None, code: int) -> bool:
    """Return whether the unstable sort gives the same bytes, and saves a transposed copy."""
    if axis is None or not is_readable(array) or are_rows(array, axis):
        return False
    if code is BOOL_CODE:
        return not has_byte_above_one(array)
    return not _native.has_odd_zero_or_nan(array.ravel("K"), code)


def argsort(a: ArrayLike, axis: SupportsIndex | None = -1, kind: str | None = None,
            order: Fields = None, *, stable: bool | None = None, descending: bool | None = None,
            threads: int = 1) -> NDArray[np.intp]:
    """Return the indices that sort `a`, as `numpy.argsort(kind="stable")`.

    Equal keys keep their order in both directions. Threads share whole lanes.
    """
    kind = "stable" if kind is None and stable is None else sort_kind(kind, stable)
    keys: Any = a
    index = LAST
    if order is not None or (code := code_of_rows(a, axis)) is None:
        array = as_keys(a)
        if order is not None or (code := plain_code(array)) is None:
            from . import _routes
            return _routes.ordered(array, Request(None, axis, kind, order, descending, threads))
        keys, index = to_lines(array, axis)
    if code is BOOL_CODE and has_byte_above_one(keys):
        keys = zeros_and_ones(keys)
    indices = np.empty(keys.shape, INDEX)
    _native.argsort(keys, code, index, indices, descending, threads)
    return indices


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
    keys: Any = a
    if (code := code_of_rows(a, axis, inplace)) is not None:
        key_rows, axis = keys if inplace else keys.copy(), LAST
    else:
        keys = as_array(a, inplace)
        if (code := number_code(keys.dtype)) is None:
            from . import _times
            return _times.sort_segments(a, keys, offsets, values, axis, descending, inplace,
                                        threads)
        key_rows = to_rows(keys, axis, not inplace)
    bounds, offset_code = checked_offsets(offsets)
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
    if inplace:
        check_apart(keys, carried)
        if np.may_share_memory(bounds, carried):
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


def check_apart(keys: Array, values: Array) -> None:
    if np.shares_memory(keys, values):
        raise ValueError("the keys and the values overlap, so they cannot be sorted in place")


def checked_offsets(offsets: ArrayLike) -> tuple[Array, int]:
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
