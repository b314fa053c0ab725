"""Medians of which jitsort finds the middle items, and NumPy takes the mean.

So a subclass, an `out` and the arithmetic of each dtype behave as they do in `numpy.median`.
"""
from typing import Any

import numpy as np

from . import _by_numpy, _median
from ._arguments import thread_count
from ._arrays import BOOL_CODE, NUMPYS, Array, number_code, zeros_and_ones
from ._reductions import Axes, kept_shape, reduced_shape, rows_of
from ._selection import partition


def median(array: Array, axes: Axes, out: Array | None, overwrite_input: bool, keepdims: bool,
           threads: int) -> Any:
    threads = thread_count(threads)
    overwrite_input = overwrite_input and array.flags.writeable
    if _needs_numpy(array):
        return _by_numpy.call(NUMPYS["median"], array, axis=axes, out=out,
                              overwrite_input=overwrite_input, keepdims=keepdims)
    if isinstance(array, np.matrix) and (axes == () or type(out) is np.ndarray):
        array = np.asarray(array)  # its mean can take neither
    shape = reduced_shape(array, axes)
    if out is not None:
        _check_out(out, kept_shape(array, axes) if keepdims else shape)
        if _takes_the_plain_result(array, out):
            out[...] = _median.median(array, axes, None, overwrite_input, keepdims, threads=threads)
            return out

    items = np.asarray(array)
    if items is not array and out is None and items.dtype.kind in "biuf":
        # The mean of the median alone gives it its class, and a memory map needs no whole copy.
        middles = _median.median(items, axes, None, overwrite_input, threads=threads)[..., None]
    else:
        middles = _middles(items, axes, overwrite_input, threads)
    axis = None if axes is None or (not shape and len(axes) != 1) else -1
    if axes is not None and len(axes) == 1:  # where it was, since a matrix's mean keeps its axes
        middles, axis = np.moveaxis(middles, -1, axes[0]), axes[0]
    if items is not array:
        middles = _by_numpy.in_class_of(array, middles)
    target = out
    if out is not None and keepdims:
        reduced = range(array.ndim) if axes is None else axes
        without_reduced: Any = [0 if index in reduced else slice(None) for index in range(out.ndim)]
        target = out[(..., *without_reduced)]
    with np.errstate(over="ignore", invalid="ignore"):
        result = np.mean(middles, axis=axis, out=target)
    if out is not None:
        return out
    return np.asanyarray(result).reshape(kept_shape(array, axes)) if keepdims else result


def _needs_numpy(array: Array) -> bool:
    dtype = array.dtype
    if array.size == 0 or _by_numpy.has_its_own(array, "partition"):
        return True
    if dtype.kind == "c":  # NumPy returns one of the NaNs itself, which a mean would change
        return dtype.itemsize > 16 or bool(np.isnan(np.asarray(array)).any())
    return dtype.kind != "m" and number_code(dtype) is None


def _check_out(out: Any, shape: tuple[int, ...]) -> None:
    if not isinstance(out, np.ndarray):
        raise TypeError(f"out must be an array, not {type(out).__name__}")
    # A matrix has two axes whatever it holds, and NumPy will judge it.
    if type(out) is np.ndarray and out.shape != shape:
        raise ValueError(f"out has shape {out.shape}, and the result {shape}")


def _takes_the_plain_result(array: Array, out: Array) -> bool:
    """With any other dtype, NumPy would add the two middle items in that one."""
    kind = array.dtype.kind
    return (type(array) is type(out) is np.ndarray and kind in "biuf"
            and out.dtype == (array.dtype if kind == "f" else np.float64) and out.itemsize > 2)


def _middles(array: Array, axes: Axes, overwrite_input: bool, threads: int) -> Array:
    """Return the one or two middle items of each lane, last; or NaN or NaT if the lane has any."""
    rows = rows_of(array, axes)
    if number_code(rows.dtype) is BOOL_CODE:
        rows = zeros_and_ones(rows)
    may_change = not np.may_share_memory(rows, array) or overwrite_input
    n = rows.shape[-1]
    first, last = (n - 1) // 2, n // 2
    may_hold_nan = rows.dtype.kind not in "biuc"
    rows = partition(rows, (first, last, -1) if may_hold_nan else (first, last),
                     inplace=may_change, threads=threads)
    middles = rows[..., first:last + 1].copy()
    if may_hold_nan:
        np.copyto(middles, rows[..., -1:], where=np.isnan(rows[..., -1:]))
    return middles
