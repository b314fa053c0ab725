import warnings

import jitsort
import numpy as np
import pytest
from arrays import DTYPES, assert_same, assert_same_bits, cases, in_order, stable_order, values

every_dtype = pytest.mark.parametrize("dtype", DTYPES, ids=lambda dtype: dtype.char)


def length(array, axis):
    return array.size if axis is None else array.shape[axis]


@every_dtype
def test_partition_has_sorted_items_at_kth_and_the_right_ones_between(rng, dtype):
    for array, axis, descending in cases(rng, dtype):
        n = length(array, axis)
        kth = rng.integers(-n, max(n, 1), rng.integers(1, 5))
        expected = in_order(array, axis, descending)
        result = jitsort.partition(array, int(kth[0]) if len(kth) == 1 else kth, axis,
                                   descending=descending)
        assert_same_bits(result, array)
        cuts = sorted({*(kth % max(n, 1)), *(kth % max(n, 1) + 1)})
        for piece, wanted in zip(np.split(result, cuts, axis or 0),
                                 np.split(expected, cuts, axis or 0)):
            assert_same(in_order(piece, axis, descending), wanted)
        assert jitsort.partition(array, kth, axis, descending=descending, inplace=True) is array
        assert_same(array, result.reshape(array.shape))


@every_dtype
def test_top_k_is_the_start_of_a_stable_sort(rng, dtype):
    for array, axis, descending in cases(rng, dtype):
        k = rng.integers(length(array, axis) + 1)
        expected = in_order(array, axis, descending).take(range(k), axis)
        result = jitsort.top_k(array, k, axis, descending=descending)
        assert_same(result.values, expected)
        assert_same(result.indices, stable_order(array, axis, descending).take(range(k), axis))
        assert_same(jitsort.top_k(array, k, axis, descending=descending, return_indices=False),
                    expected)


def test_top_k_takes_the_largest_by_default():
    top, indices = jitsort.top_k([1.0, np.nan, 7.0, 3.0], 2)
    assert (top.tolist(), indices.tolist()) == ([7, 3], [2, 3])


def assert_numpys_median(array, axis, keepdims):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", RuntimeWarning)
        try:
            expected = np.median(array, axis, keepdims=keepdims)
        except ValueError:  # NumPy cannot flatten some empty arrays
            return
        actual = jitsort.median(array, axis, keepdims=keepdims)
    assert type(actual) is type(expected)
    assert_same(actual, expected)


@every_dtype
def test_median_is_numpys(rng, dtype):
    for array, axis, keepdims in cases(rng, dtype):
        assert_numpys_median(array, axis, keepdims)


@pytest.mark.parametrize("axes", [(0, 2), (-1, 0), (1,), (2, 1, 0), ()])
def test_median_over_several_axes(rng, axes):
    for dtype in DTYPES:
        for keepdims in (False, True):
            assert_numpys_median(values(rng, dtype, (4, 5, 3)), axes, keepdims)


def test_median_of_a_scalar_and_of_extremes():
    assert_numpys_median(3, None, False)
    assert_numpys_median(3, None, True)
    assert not np.signbit([jitsort.median([-0.0]), jitsort.median([-0.0, -0.0])]).any()
    for dtype in ("f2", "f4", "f8"):
        assert_numpys_median(np.full(2, np.finfo(dtype).max, dtype), None, False)
