"""Any byte but zero is True, as in a view of other data or an array from C."""
import jitsort
import numpy as np
import pytest
from arrays import SHAPES, assert_same, assert_same_bits, layouts, stable_order
from numpy.typing import NDArray

Case = tuple[NDArray[np.bool_], NDArray[np.bool_], int | None, bool]


@pytest.fixture
def cases(rng: np.random.Generator) -> list[Case]:
    """Keys, the same as zeros and ones, an axis and a direction."""
    found = []
    for shape in SHAPES:
        for axis in [None, *range(-1, len(shape) - 1)]:
            raw = rng.choice(np.array([0, 0, 1, 2, rng.choice([1, 128, 255])], np.uint8), shape)
            for keys in layouts(rng, raw):
                found.append((keys.view(bool), raw != 0, axis, bool(rng.integers(2))))
    return found


def assert_same_bytes(actual: NDArray[np.bool_], expected: NDArray[np.bool_]) -> None:
    assert actual.dtype == bool
    assert_same(actual.view(np.uint8), expected.view(np.uint8))


def test_a_median_counts_true_as_one(cases: list[Case]) -> None:
    assert jitsort.median(np.array([0, 255, 255], "u1").view(bool)) == 1.0
    for keys, truths, axis, _ in cases:
        if keys.size != 0:
            before = keys.copy()
            assert_same(jitsort.median(keys, axis), np.median(truths.astype(float), axis))
            assert_same_bytes(keys, before)


def test_trues_tie_in_argsort_and_top_k(cases: list[Case]) -> None:
    for keys, truths, axis, descending in cases:
        before = keys.copy()
        order = stable_order(truths, axis, descending)
        assert_same(jitsort.argsort(keys, axis, descending=descending), order)

        k = 2 * order.shape[axis or 0] // 3
        first = order.take(range(k), axis or 0)
        expected = np.take_along_axis(keys, first, axis)
        top = jitsort.top_k(keys, k, axis, descending=descending)
        assert_same(top.indices, first)
        assert_same_bytes(top.values, expected)
        assert_same_bytes(jitsort.top_k(keys, k, axis, descending=descending, return_indices=False),
                          expected)
        assert_same_bytes(keys, before)


@pytest.mark.parametrize("inplace", [False, True])
def test_trues_tie_and_keep_their_bytes_beside_values(cases: list[Case], inplace: bool) -> None:
    for keys, truths, axis, descending in cases:
        n = keys.size if axis is None else keys.shape[axis]
        offsets = [n // 8, n // 2, n - n // 8]
        places = np.arange(keys.size).reshape(keys.shape)
        _, order = jitsort.sort_segments(truths, offsets, places, axis=axis, descending=descending)
        before = keys.copy()
        moved, carried = jitsort.sort_segments(keys, offsets, places, axis=axis,
                                               descending=descending, inplace=inplace)
        assert_same(carried.ravel(), order.ravel())
        assert_same_bytes(moved.ravel(), before.ravel()[order.ravel()])
        assert_same_bytes(keys, moved if inplace else before)


@pytest.mark.parametrize("inplace", [False, True])
@pytest.mark.parametrize("name", ["sort", "partition", "sort_segments"])
def test_unstable_calls_order_truths_and_keep_bytes(cases: list[Case], name: str,
                                                    inplace: bool) -> None:
    for keys, truths, axis, descending in cases:
        n = keys.size if axis is None else keys.shape[axis]
        arguments = {"sort": [], "partition": [range(n)], "sort_segments": [[0, n]]}[name]
        before = keys.copy()
        result = getattr(jitsort, name)(keys, *arguments, axis=axis, descending=descending,
                                        inplace=inplace)
        expected = np.take_along_axis(truths, stable_order(truths, axis, descending), axis)
        assert_same(result.view(np.uint8).ravel() != 0, expected.ravel())
        assert_same_bits(result, before)


def test_bad_offsets_leave_the_bytes_alone() -> None:
    raw, carried = np.array([255, 2, 0], np.uint8), np.arange(3)
    with pytest.raises(ValueError, match="offset"):
        jitsort.sort_segments(raw.view(bool), [0, 3, 4], carried, inplace=True)
    assert (raw.tolist(), carried.tolist()) == ([255, 2, 0], [0, 1, 2])
