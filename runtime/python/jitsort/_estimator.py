"""Which quantiles a call wants, how they follow from the items, and in which dtype."""
from typing import Any

import numpy as np

from ._arrays import BFLOAT16_CODE, Array, number_code

# In the order of jitsort_quantile_method.
METHODS = {name: code for code, name in enumerate([
    "linear", "lower", "higher", "nearest", "inverted_cdf", "closest_observation", "midpoint",
    "averaged_inverted_cdf", "interpolated_inverted_cdf", "hazen", "weibull", "median_unbiased",
    "normal_unbiased"])}
_PICKING = {"lower", "higher", "nearest", "inverted_cdf", "closest_observation"}
MEAN, MEAN_CODE = "mean", len(METHODS)  # the method of a median, which no caller can name

FLOAT32: "np.dtype[Any]" = np.dtype(np.float32)
FLOAT64: "np.dtype[Any]" = np.dtype(np.float64)


class Estimator:
    """`q` is a row of float32 or float64, or a float, which leaves the items' precision alone."""

    def __init__(self, q: float | Array, shape: tuple[int, ...], method: str, skip_nans: bool,
                 items: "np.dtype[Any]") -> None:
        self.q = q
        self.shape = shape
        self.count = 1 if isinstance(q, float) else len(q)
        self.method = method
        self.skip_nans = skip_nans
        self.picks = method in _PICKING
        if not items.isnative:
            items = items.newbyteorder("=")
        self.code = number_code(items)
        self.dtype = items
        if not self.picks and items.kind not in "mM":
            if not isinstance(q, float):
                self.dtype = np.promote_types(FLOAT32 if self.code == BFLOAT16_CODE else items,
                                              q.dtype)
            elif items.kind in "biu":
                self.dtype = FLOAT64
        # The library has no times, and computes neither places in float32 nor values in float16.
        self.is_for_library = (self.code is not None and (isinstance(q, float) or q.itemsize == 8)
                               and (self.picks or method is MEAN or items.char != "e"))


def has_quantiles(dtype: "np.dtype[Any]") -> bool:
    return dtype.kind in "mM" or number_code(dtype) is not None


def fractions_in(q: Any, is_percent: bool) -> float | Array | None:
    """Return `q` from 0 to 1, as a float if it is one of Python's numbers; None if it is not real.

    Integers in an array stay integers, unless they are percentages.
    """
    whole = 100 if is_percent else 1
    if type(q) is float or type(q) is int:
        if 0 <= q <= whole:
            return float(q / whole)
    else:
        fractions: Array = np.asanyarray(q)
        if type(fractions) is not np.ndarray or fractions.dtype.kind not in "biuf":
            return None
        if is_percent:  # in an array, since NumPy 1 would widen a scalar
            fractions = (fractions[None] / whole).reshape(fractions.shape)
        if fractions.size == 0 or (fractions.min() >= 0 and fractions.max() <= 1):
            return fractions
    name = "Percentiles" if is_percent else "Quantiles"
    raise ValueError(f"{name} must be in the range [0, {whole}]")


def estimator_for(q: float | Array, are_integers: bool, method: str, skip_nans: bool,
                  items: "np.dtype[Any]") -> Estimator:
    if not isinstance(method, str) or method not in METHODS:
        raise ValueError(f"{method!r} is not a valid method. Use one of: {', '.join(METHODS)}")
    if are_integers and method == "linear":  # NumPy then returns the items themselves
        method = "lower"
    if isinstance(q, float):
        return Estimator(q, (), method, skip_nans, items)
    row = q.astype(FLOAT32 if q.dtype.char == "f" else FLOAT64, order="C").reshape(-1)
    return Estimator(row, q.shape, method, skip_nans, items)
