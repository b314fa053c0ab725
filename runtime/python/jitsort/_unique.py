import math
from collections.abc import Container
from typing import Any, Literal, SupportsIndex, overload

import numpy as np

from . import _columns, _native
from ._arrays import INDEX, NUMPYS, Array, ArrayLike, as_any_array, axis_index


@overload
def unique(ar: ArrayLike, return_index: Literal[False] = False,
           return_inverse: Literal[False] = False, return_counts: Literal[False] = False,
           axis: SupportsIndex | None = None, *, equal_nan: bool = True, sorted: bool = True,
           threads: int = 1) -> Array:
    ...


@overload
def unique(ar: ArrayLike, return_index: bool = False, return_inverse: bool = False,
           return_counts: bool = False, axis: SupportsIndex | None = None, *,
           equal_nan: bool = True, sorted: bool = True, threads: int = 1) -> Any:
    ...


def unique(ar: ArrayLike, return_index: bool = False, return_inverse: bool = False,
           return_counts: bool = False, axis: SupportsIndex | None = None, *,
           equal_nan: bool = True, sorted: bool = True, threads: int = 1) -> Any:
    """Return the distinct items, or along `axis` the distinct slices, as `numpy.unique`.

    They are in order whatever `sorted` says, unless NumPy has to find them.
    """
    array = ar if type(ar) is np.ndarray else as_any_array(ar)
    table = _native.new_table()
    items: Array | None
    try:
        if (type(array) is not np.ndarray or array.size == 0
                or not (axis is None or hasattr(axis, "__index__"))):
            raise _columns.NoColumn
        index = 0 if axis is None else axis_index(axis, array.ndim)
        if axis is None or array.ndim == 1:
            items = array if array.ndim == 1 else array.reshape(-1)
            _add_items(table, items, equal_nan)
        else:
            items = np.moveaxis(array, index, 0)
            _add_slices(table, items)
    except _columns.NoColumn:
        items = None
    if items is None:
        # Only from 2.3 has it that keyword, and only then can it leave items out of order.
        options = {} if sorted or "sorted" not in _numpys_keywords() else {"sorted": False}
        found = NUMPYS["unique"](array, return_index, return_inverse, return_counts, axis,
                                 equal_nan=equal_nan, **options)
        if return_inverse and axis is None and type(array) is np.ndarray:  # NumPy 1 flattens it
            at = 2 if return_index else 1
            found = (*found[:at], found[at].reshape(array.shape), *found[at + 1:])
        return found

    rows = len(items)
    first = np.empty(rows, INDEX)
    inverse = np.empty(array.shape if axis is None else rows, INDEX) if return_inverse else None
    counts = np.empty(rows, INDEX) if return_counts else None
    count = _native.unique_rows(table, first, inverse, counts, threads)
    # The indices are in range, and this mode does not check them again.
    values = items.take(first[:count], 0, None, "wrap")
    results = [values if index == 0 else np.moveaxis(values, 0, index)]
    if return_index:
        results.append(_shortened(first, count))
    if inverse is not None:
        results.append(inverse)
    if counts is not None:
        results.append(_shortened(counts, count))
    return results[0] if len(results) == 1 else tuple(results)


def _numpys_keywords() -> Container[str]:
    import inspect
    return inspect.signature(NUMPYS["unique"]).parameters


def _shortened(array: Array, count: int) -> Array:
    """Return the first items, without keeping the memory of the others."""
    if 8 * count < len(array):
        return array[:count].copy()
    array.resize(count, refcheck=False)
    return array


def _add_items(table: object, items: Array, equal_nan: bool) -> None:
    kind = items.dtype.kind
    _columns.add(table, items)
    if kind == "c" and equal_nan and np.isnan(items).any():
        raise _columns.NoColumn  # NumPy joins NaNs that sort apart
    if kind == "V" or (not equal_nan and kind in "fcmM"):
        _keep_apart(table, items != items)


def _add_slices(table: object, slices: Array) -> None:
    if slices.dtype.hasobject:
        raise _columns.NoColumn
    rows = slices.reshape(len(slices), math.prod(slices.shape[1:]))
    for column in rows.T:
        _columns.add(table, column)
    if rows.dtype.kind in "fcmMV" and (is_nan := rows != rows).any():
        if rows.dtype.char == "e":  # NumPy sorts the slices as records
            raise _columns.NoColumn
        _keep_apart(table, is_nan.any(1))


def _keep_apart(table: object, has_nan: Array) -> None:
    """Add a last column in which each of these rows differs from all others."""
    if has_nan.any():
        _columns.add(table, np.where(has_nan, np.arange(len(has_nan)), 0))
