"""Quantiles of plain numbers and times: by the library's calls, or else from sorted blocks."""
import warnings
from typing import Any

import numpy as np

from . import _native
from ._arrays import TYPE_CODES, Array, is_readable
from ._estimator import FLOAT32, MEAN_CODE, METHODS, Estimator
from ._reductions import Axes, blocks, gathered, joined, reduced_shape, rows_of
from ._sorting import sort, sort_segments

# NumPy warns for each line, but one warning takes as long as the medians of a hundred short ones.
_MOST_WARNINGS = 32


def along(array: Array, axes: Axes, estimator: Estimator, threads: int) -> tuple[Array, int]:
    """Return one result for each of `q`, and how many lines had only skipped items."""
    shape = (estimator.count, *reduced_shape(array, axes))
    if estimator.is_for_library and is_readable(array) and (lines := joined(array, axes)):
        return _by_library(*lines, shape, estimator, threads)
    result, empty_lines = np.empty(shape, estimator.dtype), 0
    for source, target in blocks(array, axes, threads):
        block, part = array[source], result[(slice(None), *target)]
        if estimator.is_for_library:
            lines = gathered(block, axes)
            part[...], empty_count = _by_library(*lines, part.shape, estimator, threads)
        else:
            from . import _interpolation
            rows = sort(rows_of(block, axes), threads=threads)
            ends = np.array([0, rows.shape[-1]])
            values, empty_count = _interpolation.of_sorted(rows, ends, estimator)
            part[...] = values[..., 0]
        empty_lines += empty_count
    return result, empty_lines


def of_segments(rows: Array, offsets: Array, offset_code: int, estimator: Estimator,
                threads: int) -> Array:
    """Return one result for each of `q`, with the segments in its last axis."""
    if not estimator.is_for_library:
        from . import _interpolation
        return _interpolation.of_sorted(sort_segments(rows, offsets, threads=threads), offsets,
                                        estimator)[0]
    code, method, dtype, out_code = _arguments(estimator)
    result = np.empty((*rows.shape[:-1], estimator.count, len(offsets) - 1), dtype)
    _native.quantiles_segments(rows, code, offsets, offset_code, estimator.q, method,
                               estimator.skip_nans, result, out_code, threads)
    return np.moveaxis(result, -2, 0).astype(estimator.dtype, copy=False)


def is_plain(array: object) -> bool:
    """Any other class has a say in NumPy's arithmetic."""
    return type(array) is np.ndarray or type(array) is np.memmap


def fits(out: Array, shape: tuple[int, ...]) -> bool:
    return is_plain(out) and out.shape == shape


def delivered(result: Array, shape: tuple[int, ...], out: Array | None, keepdims: bool) -> Any:
    result = result.reshape(shape)
    if out is not None:
        out[...] = result
        return out
    return result if shape or keepdims else result[()]


def warn_of_nans_alone(lines: int, depth: int) -> None:
    """`depth` counts the module's own frames above this one."""
    for _ in range(min(lines, _MOST_WARNINGS)):
        warnings.warn("All-NaN slice encountered", RuntimeWarning, stacklevel=depth + 2)


def _by_library(lines: Array, axis: int, shape: tuple[int, ...], estimator: Estimator,
                threads: int) -> tuple[Array, int]:
    code, method, dtype, out_code = _arguments(estimator)
    result = np.empty(shape, dtype)
    empty_lines = _native.quantiles(lines, code, axis, estimator.q, method, estimator.skip_nans,
                                    result, out_code, threads)
    return result if dtype is estimator.dtype else result.astype(estimator.dtype), empty_lines


def _arguments(estimator: Estimator) -> "tuple[int, int, np.dtype[Any], int]":
    """Return the codes of the items and the method, and the dtype and code of the output."""
    code, dtype = estimator.code, estimator.dtype
    assert code is not None
    method = METHODS.get(estimator.method, MEAN_CODE)
    if estimator.picks:
        return code, method, dtype, code
    if dtype.itemsize == 2:
        dtype = FLOAT32
    return code, method, dtype, TYPE_CODES[dtype]
