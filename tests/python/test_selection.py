import warnings

import jitsort
import numpy as np
import pytest
from arrays import (DTYPES, assert_partitioned, assert_permutes, assert_same, assert_same_bits,
                    cases, in_order, stable_order, values)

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
        assert_partitioned(result, expected, kth, axis, lambda a: in_order(a, axis, descending))
        indices = jitsort.argpartition(array, kth, axis, descending=descending)
        assert_permutes(indices, axis)
        assert_partitioned(np.take_along_axis(array, indices, axis), expected, kth, axis,
                           lambda a: in_order(a, axis, descending))
        assert jitsort.partition(array, kth, axis, descending=descending, inplace=True) is array
        assert_same(array, result.reshape(array.shape))


def spreads(rng, n):
    """Few and many positions: scattered, in runs, at the ends and repeated."""
    start = int(rng.integers(n - 200))
    yield from ([0, -1], [n // 2 - 1, n // 2], range(10), range(-10, 0), [*range(5), -3, -2])
    yield from (range(start, start + 200), range(-70, 70), [start] * 100, range(n - 1, -1, -2))
    # A sample of these sees only the crowd.
    yield np.array([start] + [n - 2] + [start + 1] * 200)
    for count in (2, 3, 7, 32, 33, 39, 40, 500):
        yield rng.integers(-n, n, count).astype(rng.choice(["i8", ">i4"]))
        yield (start + rng.integers(0, 200, count)).tolist()


@pytest.mark.parametrize("dtype", [*map(np.dtype, "? i1 f2 u4 f4 i8 f8".split())], ids=str)
def test_any_spread_of_positions_in_a_long_row(rng, dtype):
    for n in (300, 40_000):
        array, descending = values(rng, dtype, (n,)), bool(rng.integers(2))
        expected = in_order(array, 0, descending)
        # Items as their rank among the distinct keys, so that a running maximum can judge them.
        ranks = np.cumsum(np.append(0, (expected[1:] != expected[:-1])
                                    & (expected[:-1] == expected[:-1])))
        rank_of = np.empty(n, int)
        rank_of[stable_order(array, 0, descending)] = ranks
        for kth in spreads(rng, n):
            indices = jitsort.argpartition(array, kth, descending=descending)
            result = jitsort.partition(array, kth, descending=descending)
            assert (np.bincount(indices, minlength=n) == 1).all()
            found = np.empty(n, int)
            found[stable_order(result, 0, descending)] = ranks
            assert_same(result[list(kth)], expected[list(kth)])
            for got in (rank_of[indices], found):
                assert_same(np.maximum.accumulate(got)[list(kth)], ranks[list(kth)])
                assert_same(np.minimum.accumulate(got[::-1])[::-1][list(kth)], ranks[list(kth)])


@pytest.mark.parametrize("dtype", ["i8", "u8", "f8"])
def test_argpartition_tells_apart_keys_that_differ_only_in_their_lowest_bits(rng, dtype):
    n = 20_000
    for centre, width in [(2**62, 4), (2**62, 2**18), (2**61, 2**26), (2**63 - 999, 500), (0, 9)]:
        for outliers in ([], [0], [0, 2**63 - 2**52 - 1, 2**64 - 2**53]):
            bits = rng.integers(centre, centre + width, n, np.uint64)
            bits[rng.choice(n, len(outliers))] = outliers
            array = bits.view(dtype)
            for kth in ([n // 3], [0, -1], [700, 702, 720], range(30), rng.integers(0, n, 4)):
                result = array[jitsort.argpartition(array, kth)]
                assert_partitioned(result, np.sort(array), kth, 0, np.sort)


@pytest.mark.parametrize("n", [2048, 2777, 6000])
def test_argpartition_near_an_end_whatever_a_sample_shows(rng, n):
    rising = np.arange(n)
    # Among this many rows, the samples of some lie too far out.
    rows = np.vstack([rising, rising[::-1], rising % 8, rising // 100, np.zeros(n, int),
                      rng.integers(0, n, (300_000 // n, n))])
    for kth in ([0], [-1], [n // 32 - 1], [-(n // 32)], [n // 32], [2, 9], range(-10, 0)):
        indices = jitsort.argpartition(rows, kth)
        assert_permutes(indices, -1)
        assert_partitioned(np.take_along_axis(rows, indices, -1), np.sort(rows), kth, -1, np.sort)


def test_positions_may_be_any_iterable_or_none_at_all(rng):
    array = rng.permutation(500)
    for kth in ({3, 400}, iter([3, 400]), np.array([400, 0, 3], "u8")[::2], (np.int8(3), -100)):
        assert jitsort.partition(array, kth)[[3, 400]].tolist() == [3, 400]
    assert jitsort.partition(array, np.array(3))[3] == 3 and jitsort.partition(array, True)[1] == 1
    assert_same(jitsort.partition(array, []), array)
    assert_permutes(jitsort.argpartition(array, []), 0)
    assert_same(jitsort.argpartition(2.5, 0), np.argpartition(2.5, 0))


@pytest.mark.parametrize("shape", [(300_000,), (30_000, 10), (7, 40_000)])
@pytest.mark.parametrize("dtype, threads", [("f8", 0), ("f8", 3), ("c16", 3)])
def test_threads_give_a_partition_too(rng, shape, dtype, threads):
    array = rng.standard_normal(shape).astype(dtype)
    expected, n = np.sort(array.real).astype(dtype), shape[-1]
    for kth in ([n // 3], [1, n // 2], range(n // 4)):
        indices = jitsort.argpartition(array, kth, threads=threads)
        for result in (jitsort.partition(array, kth, threads=threads),
                       np.take_along_axis(array, indices, -1)):
            assert_same(result[..., kth], expected[..., kth])
            assert_partitioned(result.real, expected.real, kth[-1:], -1, np.sort)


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
