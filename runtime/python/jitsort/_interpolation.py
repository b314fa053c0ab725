"""Quantiles that need NumPy's arithmetic: of float16 and times, or at a `q` of float32.

The methods are those of Hyndman and Fan, Sample Quantiles in Statistical Packages, and each step
rounds where `numpy.quantile` does.
"""
from typing import Any

import numpy as np

from ._arrays import BFLOAT16_CODE, INDEX, Array
from ._estimator import FLOAT32, MEAN, Estimator

# The paper's alpha and beta.
_PLOTTING_POSITIONS = {"interpolated_inverted_cdf": (0, 1), "hazen": (1 / 2, 1 / 2),
                       "weibull": (0, 0), "median_unbiased": (1 / 3, 1 / 3),
                       "normal_unbiased": (3 / 8, 3 / 8)}
_ROUNDINGS: dict[str, np.ufunc] = {"lower": np.floor, "higher": np.ceil, "nearest": np.rint}


def of_sorted(rows: Array, offsets: Array, estimator: Estimator) -> tuple[Array, int]:
    """Return one result for each of `q`, and how many segments had no item that counts."""
    segments = _Segments(rows, offsets)
    counts = segments.count_without_nans()
    is_missing = counts == 0 if estimator.skip_nans else (counts == 0) | (counts < segments.lengths)
    q = np.reshape(estimator.q, (-1,) + (1,) * counts.ndim)
    places = _places(estimator.method, np.maximum(counts, 1), q)
    below = np.floor(places)
    weights = places - below
    if estimator.method == "averaged_inverted_cdf":
        weights = np.where(weights == 0, 0.5, 1).astype(q.dtype)
    low = segments.at(below.astype(INDEX), counts)
    if estimator.picks:
        result = low
    else:
        high = segments.at(below.astype(INDEX) + 1, counts)
        with np.errstate(all="ignore"):
            result = _between(low, high, weights, estimator)
    result = result.astype(estimator.dtype, copy=False)
    if is_missing.any():
        result[:, is_missing] = missing_value(result.dtype)
    return result, counts.size - int(np.count_nonzero(counts))


def missing_value(dtype: "np.dtype[Any]") -> Array:
    if dtype.kind in "biu":
        raise ValueError(f"an empty segment has no quantile of dtype {dtype}")
    return np.array("NaT" if dtype.kind in "mM" else np.nan, dtype)


class _Segments:
    """The sorted segments of every row."""

    def __init__(self, rows: Array, offsets: Array) -> None:
        bounds, shape = offsets.astype(INDEX), rows.shape[:-1]
        row_starts = np.arange(np.prod(shape, dtype=INDEX)).reshape(*shape, 1) * rows.shape[-1]
        self._items = rows.reshape(-1) if rows.size else np.zeros(1, rows.dtype)
        self._starts = row_starts + bounds[:-1]
        self.lengths = np.broadcast_to(np.diff(bounds), self._starts.shape)

    def at(self, ranks: Array, counts: Array) -> Array:
        """Return the item at each rank, or at the nearest of the first `counts`."""
        within = np.maximum(np.minimum(ranks, counts - 1), 0)
        items: Array = self._items.take(self._starts + within, mode="clip")
        return items

    def count_without_nans(self) -> Array:
        """NaNs are last, so a binary search finds the first."""
        if not np.isnan(self.at(self.lengths, self.lengths)).any():
            return self.lengths
        counts = np.zeros(self.lengths.shape, INDEX)
        for bit in reversed(range(int(self.lengths.max()).bit_length())):
            more = np.minimum(counts + (1 << bit), self.lengths)
            counts = np.where(np.isnan(self.at(more, more)), counts, more)
        return counts


def _places(method: str, counts: Array, q: Array) -> Array:
    """Return the rank of each quantile, in the dtype of `q`. A fraction weighs the next item."""
    n = counts.astype(q.dtype)
    places: Array
    if method in _PLOTTING_POSITIONS:
        alpha, beta = _PLOTTING_POSITIONS[method]
        places = n * q + (alpha + (1 - alpha - beta) * q) - 1
    elif method == "inverted_cdf":
        places = np.ceil(n * q - 1)
    elif method == "averaged_inverted_cdf":
        places = n * q - 1
    elif method == "closest_observation":  # a tie goes to the even item, counted from one
        places = n * q - 1 - 0.5
        places = np.floor(places) + (places % 2 != 1)
    else:
        places = (counts - 1).astype(q.dtype) * q
        if method in _ROUNDINGS:
            places = _ROUNDINGS[method](places)
        elif method != "linear":
            places = (np.floor(places) + np.ceil(places)) / 2
    return np.asarray(places)


def _between(low: Array, high: Array, weights: Array, estimator: Estimator) -> Array:
    if estimator.method is MEAN:
        return np.where(weights == 0, low, (low + high) / 2)
    if estimator.code == BFLOAT16_CODE:
        low, high = low.astype(FLOAT32), high.astype(FLOAT32)
    gap = high - low
    if gap.dtype.kind == "i":  # it may have wrapped round
        gap = gap.view(f"u{gap.itemsize}")
    from_low, from_high = weights, 1 - weights
    if isinstance(estimator.q, float) and gap.dtype.kind == "f":
        from_low, from_high = from_low.astype(gap.dtype), from_high.astype(gap.dtype)
    values: Array = np.where(weights < 0.5, low + gap * from_low, high - gap * from_high)
    return values
