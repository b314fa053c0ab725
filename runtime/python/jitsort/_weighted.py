"""Quantiles of items with weights: the first item at which the weights so far reach `q`."""
from typing import Any

import numpy as np

from ._arrays import INDEX, Array
from ._estimator import FLOAT64, Estimator
from ._interpolation import missing_value
from ._reductions import Axes, blocks, reduced_shape, rows_in_order
from ._sorting import argsort


def spread(weights: Array, array: Array, axes: Axes) -> Array:
    """Return a weight for each item. They come in the array's shape, or in that of `axes`."""
    if weights.shape != array.shape:
        if axes is None:
            raise TypeError("Axis must be specified when shapes of a and weights differ.")
        if weights.shape != tuple(array.shape[index] for index in axes):
            raise ValueError("Shape of weights must be consistent with shape of a along specified "
                             "axis.")
        others = [index for index in range(array.ndim) if index not in axes]
        weights = np.expand_dims(weights.transpose(np.argsort(axes)), others)
    if (weights < 0).any():
        raise ValueError("Weights must be non-negative.")
    return np.broadcast_to(weights, array.shape)


def along(array: Array, weights: Array, axes: Axes, estimator: Estimator,
          threads: int) -> tuple[Array, int]:
    """Return one result for each of `q`, and how many lines had only skipped items."""
    result = np.empty((estimator.count, *reduced_shape(array, axes)), estimator.dtype)
    empty_lines = 0
    for source, target in blocks(array, axes, threads):
        part = result[(slice(None), *target)]
        items, masses = (rows_in_order(each[source], axes).reshape(part[0].size, -1)
                         for each in (array, weights))
        values, empty_count = _of_rows(items, masses, estimator, threads)
        part[...] = values.reshape(part.shape)
        empty_lines += empty_count
    return result, empty_lines


def _of_rows(items: Array, weights: Array, estimator: Estimator,
             threads: int) -> tuple[Array, int]:
    order = argsort(items, threads=threads)
    items, weights = (np.take_along_axis(each, order, -1) for each in (items, weights))
    is_nan = np.isnan(items)
    is_empty = is_nan[:, 0] & estimator.skip_nans
    if estimator.skip_nans:
        weights[is_nan] = 0
        weights[is_empty] = 1
    q = np.reshape(estimator.q, (-1, 1))
    result = items[np.arange(len(items)), _first_to_reach(_shares(weights, q.dtype), q)]
    if not estimator.skip_nans and is_nan[:, -1].any():
        result[:, is_nan[:, -1]] = missing_value(items.dtype)
    return result, int(np.count_nonzero(is_empty))


def _shares(weights: Array, dtype: "np.dtype[Any]") -> Array:
    """Return the share of each row's weight that has come by each item, which ends at 1."""
    with np.errstate(all="ignore"):
        sums = weights.cumsum(-1, FLOAT64)
        totals = sums[:, -1:].copy()
        if not (np.isfinite(totals) & (totals > 0)).all():
            raise ValueError("Weights included NaN, inf or were all zero.")
        sums /= totals
        shares: Array = sums.astype(dtype, copy=False)
    return shares


def _first_to_reach(shares: Array, q: Array) -> Array:
    """Search every row at once. Even for a `q` of 0, an item without weight is passed over."""
    rows, n = shares.shape
    ranks = np.zeros((len(q), rows), INDEX)
    for bit in reversed(range(n.bit_length())):
        later = np.minimum(ranks + (1 << bit), n)
        share = shares[np.arange(rows), later - 1]
        ranks = np.where((share < q) | (share == 0), later, ranks)
    return ranks
