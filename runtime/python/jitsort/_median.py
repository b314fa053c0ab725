from typing import Any

import numpy as np

from . import _native
from ._arguments import Integers, integers_in
from ._arrays import (BFLOAT16_CODE, BOOL_CODE, Array, ArrayLike, as_any_array, axis_index,
                      number_code, to_rows, zeros_and_ones)

_FLOAT32, _FLOAT64 = np.dtype(np.float32), np.dtype(np.float64)


def median(a: ArrayLike, axis: Integers | None = None, out: Array | None = None,
           overwrite_input: bool = False, keepdims: bool = False, *, threads: int = 1) -> Any:
    """Return the median over `axis`, by default over all items, as `numpy.median`.

    That is the mean of the two middle items if there are two, a float64 for integers, and NaN
    where any item is.
    """
    array = a if type(a) is np.ndarray else as_any_array(a)
    dtype = array.dtype
    code = number_code(dtype)
    axes = None if axis is None else _axes(axis, array.ndim)
    if (code is None or code == BFLOAT16_CODE or type(array) is not np.ndarray or out is not None
            or array.size == 0 or (overwrite_input and _is_worth_overwriting(array, axes))):
        from . import _means
        return _means.median(array, axes, out, overwrite_input, keepdims, threads)
    if dtype.char == "e":  # NumPy takes the mean of two float16 in float32
        return median(array.astype(np.float32), axes, keepdims=keepdims,
                      threads=threads).astype(np.float16)
    rows = to_rows(array, None) if axes is None else join_last(array, axes)
    if code is BOOL_CODE and _native.has_byte_above_one(rows):
        rows = zeros_and_ones(rows)
    medians = np.empty(rows.shape[:-1], _FLOAT32 if dtype.char == "f" else _FLOAT64)
    _native.median(rows, code, medians, threads)
    if keepdims:
        return np.expand_dims(medians, tuple(range(array.ndim)) if axes is None else axes)
    return medians if medians.ndim else medians[()]


def _is_worth_overwriting(array: Array, axes: tuple[int, ...] | None) -> bool:
    """Only one long lane is. Of several, no more than one for each thread is copied at a time."""
    return (array.nbytes >= 1 << 20 and array.flags.carray
            and (axes is None or len(axes) == array.ndim))


def join_last(array: Array, axes: tuple[int, ...]) -> Array:
    """Return rows that each hold all of `axes`, with the other axes in their order."""
    if axes == (array.ndim - 1,):
        return to_rows(array, -1)
    kept = [index for index in range(array.ndim) if index not in axes]
    items = to_rows(array.transpose(kept + list(axes)), None)
    return items.reshape([array.shape[index] for index in kept] + [-1])


def _axes(axis: Integers, ndim: int) -> tuple[int, ...]:
    if type(axis) is int:
        return (axis_index(axis, ndim),)
    axes = tuple(axis_index(each, ndim) for each in integers_in(axis, "axis"))
    if len(set(axes)) != len(axes):
        raise ValueError(f"an axis is repeated in {axes}")
    return axes
