"""Inputs for quantiles, and current NumPy's answers for them under any NumPy."""
import warnings

import numpy as np
import pytest
from arrays import assert_same

PICKING = ["lower", "higher", "nearest", "inverted_cdf", "closest_observation"]
METHODS = [*PICKING, "linear", "midpoint", "averaged_inverted_cdf", "interpolated_inverted_cdf",
           "hazen", "weibull", "median_unbiased", "normal_unbiased"]
# Earlier ones differ in their result types and roundings, and 1.24 in closest_observation.
IS_CURRENT = np.lib.NumpyVersion(np.__version__) >= "2.4.4"
JUDGED_METHODS = [name for name in METHODS if IS_CURRENT or name != "closest_observation"]

needs_current_numpy = pytest.mark.skipif(not IS_CURRENT, reason="this NumPy is no judge")
ignores_warnings = pytest.mark.filterwarnings("ignore::RuntimeWarning")


def items(rng, dtype, shape):
    """Ties, and no NaNs, a few or mostly those. No difference of two integers overflows."""
    dtype = np.dtype(dtype)
    if dtype.kind in "iu":
        limits = np.iinfo(dtype)
        return rng.integers(limits.min // 2, limits.max // 2, shape, dtype)
    if dtype.kind == "b":
        return rng.random(shape) < 0.5
    keys = np.array(np.where(rng.random(shape) < 0.2, 3, rng.standard_normal(shape)) * 1000)
    keys = keys.astype(dtype) if dtype.kind == "f" else keys.astype(int).astype(dtype)
    keys[rng.random(shape) < rng.choice([0, 0.05, 0.7])] = np.nan if dtype.kind == "f" else "NaT"
    return keys


def as_rows(array, axis):
    """The items of those axes in one last axis, in C order."""
    axes = np.arange(array.ndim)
    if axis is not None:
        axes = np.sort(axes[np.array(axis, int, ndmin=1)])
    moved = np.moveaxis(array, axes, range(-len(axes), 0))
    return moved.reshape(*moved.shape[:array.ndim - len(axes)], -1)


def by_numpy(name, array, q, axis=None, **options):
    """In the dtype that NumPy has without NaNs, which its first line of NaNs would change."""
    function = getattr(np, name)
    rows = as_rows(array, axis)
    lines = rows.reshape(-1, rows.shape[-1]).astype(array.dtype.newbyteorder("="))
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", RuntimeWarning)
        result = function(np.vstack([np.zeros_like(lines[:1]), lines]),
                          np.ravel(q) if np.ndim(q) else q, 1, **options)
    return result[..., 1:].reshape(np.shape(q) + rows.shape[:-1])


def assert_numpys(actual, expected):
    actual = np.asarray(actual)
    if IS_CURRENT or expected.dtype.kind != "f":
        assert_same(actual, expected.astype(expected.dtype if IS_CURRENT else actual.dtype))
    else:
        assert actual.shape == expected.shape
        scale = np.abs(expected[np.isfinite(expected)].astype(float)).max(initial=4000)
        precision = max(np.finfo(each.dtype).eps for each in (actual, expected)
                        if each.dtype.kind == "f")
        assert np.allclose(actual, expected, 0, 8 * float(precision) * scale, equal_nan=True)
