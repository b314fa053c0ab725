from typing import Any, SupportsIndex

import numpy as np

from . import _estimates
from ._arguments import Integers, thread_count
from ._arrays import (NUMPYS, Array, ArrayLike, as_any_array, as_array, axis_index, to_rows,
                      unsupported)
from ._estimator import Estimator, estimator_for, fractions_in, has_quantiles
from ._reductions import axes_in, kept_shape, reduced_shape
from ._sorting import checked_offsets

_MOST_DIMENSIONS_OF_Q = 2  # as in NumPy


def quantile(a: ArrayLike, q: ArrayLike, axis: Integers | None = None, out: Array | None = None,
             overwrite_input: bool = False, method: str = "linear", keepdims: bool = False, *,
             weights: ArrayLike | None = None, threads: int = 1) -> Any:
    """Return the quantiles `q`, from 0 to 1, over `axis`, as `numpy.quantile`.

    The axes of `q` come first in the result. A line that has a NaN gives NaN.
    """
    return _quantiles("quantile", a, q, axis, out, overwrite_input, method, keepdims, weights,
                      threads)


def percentile(a: ArrayLike, q: ArrayLike, axis: Integers | None = None, out: Array | None = None,
               overwrite_input: bool = False, method: str = "linear", keepdims: bool = False, *,
               weights: ArrayLike | None = None, threads: int = 1) -> Any:
    """Return `quantile` for a `q` from 0 to 100, as `numpy.percentile`."""
    return _quantiles("percentile", a, q, axis, out, overwrite_input, method, keepdims, weights,
                      threads)


def nanquantile(a: ArrayLike, q: ArrayLike, axis: Integers | None = None, out: Array | None = None,
                overwrite_input: bool = False, method: str = "linear", keepdims: bool = False, *,
                weights: ArrayLike | None = None, threads: int = 1) -> Any:
    """Return `quantile` of the items that are not NaN, as `numpy.nanquantile`."""
    return _quantiles("nanquantile", a, q, axis, out, overwrite_input, method, keepdims, weights,
                      threads)


def nanpercentile(a: ArrayLike, q: ArrayLike, axis: Integers | None = None,
                  out: Array | None = None, overwrite_input: bool = False, method: str = "linear",
                  keepdims: bool = False, *, weights: ArrayLike | None = None,
                  threads: int = 1) -> Any:
    """Return `percentile` of the items that are not NaN, as `numpy.nanpercentile`."""
    return _quantiles("nanpercentile", a, q, axis, out, overwrite_input, method, keepdims, weights,
                      threads)


def quantile_segments(a: ArrayLike, offsets: ArrayLike, q: ArrayLike, *,
                      axis: SupportsIndex | None = -1, method: str = "linear",
                      skip_nans: bool = False, threads: int = 1) -> Array:
    """Return `quantile` of each stretch `offsets[i]:offsets[i + 1]` along `axis`: a group-by.

    The axes of `q` come first, and the segments take the place of `axis`. An empty one gives NaN.
    """
    array = as_array(a)
    if not has_quantiles(array.dtype):
        raise unsupported(array.dtype)
    fractions = fractions_in(q, False)
    if fractions is None:
        raise TypeError("q must be a real number, or a plain array of them")
    estimator = estimator_for(fractions, False, method, skip_nans, array.dtype)
    if _subtracts_bools(array, estimator):
        raise TypeError(f"the method {method!r} cannot interpolate between bools")
    if estimator.count == 0:
        raise ValueError("q is empty")
    result = _estimates.of_segments(to_rows(array, axis), *checked_offsets(offsets), estimator,
                                    threads)
    if axis is not None:
        result = result.swapaxes(axis_index(axis, array.ndim) + 1, -1)
    return np.ascontiguousarray(result).reshape(estimator.shape + result.shape[1:])


def _quantiles(name: str, a: ArrayLike, q: Any, axis: Integers | None, out: Array | None,
               overwrite_input: bool, method: str, keepdims: bool, weights: ArrayLike | None,
               threads: int) -> Any:
    threads = thread_count(threads)
    array = a if type(a) is np.ndarray else as_any_array(a)
    if array.dtype.kind == "c":
        raise TypeError("a must be an array of real numbers")
    masses = None if weights is None else as_any_array(weights)
    if (estimator := _estimator(name, array, q, method, masses)) is not None:
        axes = axes_in(axis, array.ndim)
        shape = estimator.shape + (kept_shape if keepdims else reduced_shape)(array, axes)
        # For an `out` of another dtype, NumPy's quantile computes in that one.
        if out is None or (_estimates.fits(out, shape)
                           and (estimator.skip_nans or out.dtype == estimator.dtype)):
            items = np.asarray(array)
            if masses is None:
                result, empty_lines = _estimates.along(items, axes, estimator, threads)
            else:
                from . import _weighted
                masses = _weighted.spread(masses, items, axes)
                result, empty_lines = _weighted.along(items, masses, axes, estimator, threads)
            _estimates.warn_of_nans_alone(empty_lines, 2)
            return _estimates.delivered(result, shape, out, keepdims)
    from . import _by_numpy
    options = {} if masses is None else {"weights": masses}  # NumPy 1 has no such keyword
    return _by_numpy.call(NUMPYS[name], array, q, axis=axis, out=out, method=method,
                          overwrite_input=overwrite_input and array.flags.writeable,
                          keepdims=keepdims, **options)


def _estimator(name: str, array: Array, q: Any, method: str,
               weights: Array | None) -> Estimator | None:
    """Return None for a call that NumPy must take."""
    if not _estimates.is_plain(array) or array.size == 0 or not has_quantiles(array.dtype):
        return None
    is_percent = name.endswith("percentile")
    fractions = fractions_in(q, is_percent)
    if fractions is None:
        return None
    if weights is not None:
        if method != "inverted_cdf":
            raise ValueError(f"Only method 'inverted_cdf' supports weights. Got: {method}.")
        if type(weights) is not np.ndarray or weights.dtype.kind not in "biuf":
            return None
    are_integers = (type(q) is int and not is_percent if isinstance(fractions, float)
                    else fractions.dtype.kind != "f")
    estimator = estimator_for(fractions, are_integers, method, name.startswith("nan"), array.dtype)
    if not isinstance(fractions, float):
        # With integers, the dtype of NumPy's result depends on each method's formula.
        is_usual = estimator.picks if are_integers else fractions.dtype.char in "fd"
        if not is_usual or fractions.size == 0 or fractions.ndim > _MOST_DIMENSIONS_OF_Q:
            return None
    return None if _subtracts_bools(array, estimator) else estimator


def _subtracts_bools(array: Array, estimator: Estimator) -> bool:
    return array.dtype.kind == "b" and not estimator.picks
