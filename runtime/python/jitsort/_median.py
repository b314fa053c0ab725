from typing import Any, Literal, NamedTuple, overload

import numpy as np

from . import _estimates, _native
from ._arguments import Integers, thread_count
from ._arrays import (BOOL_CODE, INDEX, NUMPYS, TYPE_CODES, Array, ArrayLike, as_any_array,
                      as_array, has_byte_above_one, number_code)
from ._estimator import FLOAT32, FLOAT64, MEAN, MEAN_CODE, Estimator
from ._reductions import Axes, axes_in, joined, kept_shape, line_length, reduced_shape

# For each dtype whose medians the library writes as they are: its code, and theirs with its code.
_DIRECT = {dtype: (code, result, TYPE_CODES[result]) for dtype, code in TYPE_CODES.items()
           if dtype.char not in "?e" for result in [FLOAT32 if dtype == FLOAT32 else FLOAT64]}


class Median(NamedTuple):
    values: Any
    indices: Any


@overload
def median(a: ArrayLike, axis: Integers | None = None, out: Array | None = None,
           overwrite_input: bool = False, keepdims: bool = False, *, return_indices: Literal[True],
           threads: int = 1) -> Median:
    ...


@overload
def median(a: ArrayLike, axis: Integers | None = None, out: Array | None = None,
           overwrite_input: bool = False, keepdims: bool = False, *, return_indices: bool = False,
           threads: int = 1) -> Any:
    ...


def median(a: ArrayLike, axis: Integers | None = None, out: Array | None = None,
           overwrite_input: bool = False, keepdims: bool = False, *, return_indices: bool = False,
           threads: int = 1) -> Any:
    """Return the median over `axis`, by default over all items, as `numpy.median`.

    That is the mean of the two middle items if there are two, a float64 for integers, and NaN
    where any item is. `return_indices` adds the index of the lower middle item, or of a NaN.
    """
    if return_indices:
        return _with_indices(as_array(a), axis, out, keepdims, threads)
    array = a if type(a) is np.ndarray else as_any_array(a)
    try:
        direct = _DIRECT.get(array.dtype)
    except TypeError:  # as in number_code
        direct = None
    axes = None if axis is None else axes_in(axis, array.ndim)
    if ((direct is None and number_code(array.dtype) is None) or type(array) is not np.ndarray
            or out is not None or array.size == 0
            or (overwrite_input and _is_worth_overwriting(array, axes))):
        from . import _means
        return _means.median(array, axes, out, overwrite_input, keepdims, threads)
    # The usual case needs no estimator, which would show in a short call.
    if direct is not None and array.flags.aligned and (lines := joined(array, axes)):
        code, result, result_code = direct
        view, index = lines
        medians = np.empty(() if axes is None else view.shape[:index] + view.shape[index + 1:],
                           result)
        _native.quantiles(view, code, index, 0.5, MEAN_CODE, False, medians, result_code, threads)
    else:
        medians = _medians(array, axes, False, threads)[0]
    if keepdims:
        return medians.reshape(kept_shape(array, axes))
    return medians if medians.ndim else medians[()]


def nanmedian(a: ArrayLike, axis: Integers | None = None, out: Array | None = None,
              overwrite_input: bool = False, keepdims: bool = False, *, threads: int = 1) -> Any:
    """Return the median of the items that are not NaN, as `numpy.nanmedian`."""
    threads = thread_count(threads)
    array = a if type(a) is np.ndarray else as_any_array(a)
    if (_estimates.is_plain(array) and array.size != 0
            and (array.dtype.kind == "m" or number_code(array.dtype) is not None)):
        axes = axes_in(axis, array.ndim)
        shape = (kept_shape if keepdims else reduced_shape)(array, axes)
        if out is None or _estimates.fits(out, shape):
            medians, empty_lines = _medians(np.asarray(array), axes, True, threads)
            _estimates.warn_of_nans_alone(empty_lines, 1)
            return _estimates.delivered(medians, shape, out, keepdims)
    from . import _by_numpy
    return _by_numpy.call(NUMPYS["nanmedian"], array, axis=axis, out=out, keepdims=keepdims,
                          overwrite_input=overwrite_input and array.flags.writeable)


def _medians(array: Array, axes: Axes, skip_nans: bool, threads: int) -> tuple[Array, int]:
    """Return them, and how many lines had only skipped items."""
    estimator = Estimator(0.5, (), MEAN, skip_nans, array.dtype)
    if estimator.code is BOOL_CODE and has_byte_above_one(array):  # the majority decides
        trues = np.add.reduce(array, axes, INDEX)
        return np.asarray((np.sign(2 * trues - line_length(array, axes)) + 1) / 2), 0
    medians, empty_lines = _estimates.along(array, axes, estimator, threads)
    return medians[0, ...], empty_lines


def _with_indices(array: Array, axis: Integers | None, out: Array | None, keepdims: bool,
                  threads: int) -> Median:
    from . import _middle_indices
    axes = axes_in(axis, array.ndim)
    if line_length(array, axes) == 0:
        raise ValueError("an empty axis has no middle item, and so no index")
    medians = median(array, axes, keepdims=keepdims, threads=threads)
    has_nans = array.dtype.kind != "O" and bool(np.isnan(medians).any())
    indices = _middle_indices.along(array, axes, has_nans, threads)
    if out is not None:  # last, since it may overlap the items
        medians = median(array, axes, out, False, keepdims, threads=threads)
    shape = kept_shape(array, axes) if keepdims else indices.shape
    return Median(medians, _estimates.delivered(indices, shape, None, keepdims))


def _is_worth_overwriting(array: Array, axes: Axes) -> bool:
    """Only one long line is: a selection in place needs no scratch, and is about as fast."""
    return (array.nbytes >= 1 << 20 and array.flags.carray
            and (axes is None or len(axes) == array.ndim))
