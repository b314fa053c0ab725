"""Calls along any axis take views as they lie, and copy the others in bounded blocks."""
import itertools
import tracemalloc

import jitsort
import numpy as np
import pytest
from arrays import assert_same, in_order, stable_order, unaligned, values
from jitsort import _reductions
from numpy.lib.stride_tricks import sliding_window_view
from quantiles import as_rows, assert_numpys, by_numpy, ignores_warnings, items


def extra_bytes(call):
    """What NumPy allocates during the call, beyond its result."""
    call()  # imports what it needs
    tracemalloc.start()
    try:
        result = call()
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    return peak - sum(each.nbytes for each in (result if isinstance(result, tuple) else [result]))


@pytest.mark.parametrize("dtype", ["?", "u1", "f2", "f4", "i8"])
@ignores_warnings
def test_views_that_overlap_or_repeat_are_read(rng, dtype):
    keys = values(rng, np.dtype(dtype), (9, 40))
    for view in (sliding_window_view(keys[0], 7), sliding_window_view(keys[::-1], (3, 2)),
                 np.broadcast_to(keys[:, None, :5], (9, 4, 5))):
        for axis in range(view.ndim):
            order = stable_order(view, axis, True)
            assert_same(jitsort.argsort(view, axis, descending=True), order)
            assert_same(jitsort.top_k(view, 2, axis).indices, order.take([0, 1], axis))
        for axes in (*itertools.combinations(range(view.ndim), 2), 0, -1, None):
            assert_same(jitsort.median(view, axes), np.median(view, axes))


@pytest.mark.parametrize("dtype", ["f2", "f4", ">f8"])
@pytest.mark.parametrize("block_bytes", [1, 100, 700])
@ignores_warnings
def test_blocks_of_any_size_cover_the_array(rng, monkeypatch, dtype, block_bytes):
    monkeypatch.setattr(_reductions, "_BLOCK_BYTES", block_bytes)
    keys = items(rng, dtype, (3, 4, 5, 6)).transpose(rng.permutation(4))[::-1, :, 1:]
    for axes in (1, (0, 2), (3, 1), (0, 1, 3)):
        assert_numpys(jitsort.nanquantile(keys, [0.2, 0.9], axes),
                      by_numpy("nanquantile", keys, [0.2, 0.9], axes))
        plain = np.nan_to_num(keys)
        weighted = jitsort.quantile(plain, 0.5, axes, method="inverted_cdf",
                                    weights=np.ones(keys.shape))
        assert_same(weighted, jitsort.quantile(plain, 0.5, axes, method="lower"))
        lines = as_rows(plain, axes)
        assert_same(jitsort.median(plain, axes, return_indices=True).indices,
                    lines.argsort(kind="stable")[..., (lines.shape[-1] - 1) // 2])


CALLS = {
    "median of columns": lambda a: jitsort.median(a, 0),
    "median with indices": lambda a: jitsort.median(a, 1, return_indices=True),
    "median of Fortran order": lambda a: jitsort.median(a.T),
    "median of any order": lambda a: jitsort.median(a.transpose(1, 2, 0)[::-1, :, ::-1]),
    "median of axes that join": lambda a: jitsort.median(a[:, ::-1, :35], (1, 0)),
    "median of axes that do not": lambda a: jitsort.median(a, (0, 2)),
    "median of windows": lambda a: jitsort.median(sliding_window_view(a[0], 50, 1), -1),
    "median of float16": lambda a: jitsort.median(a.view("f2")[..., 1::2]),
    "median of bools": lambda a: jitsort.median(a.view(bool)),
    "nanmedian of swapped bytes": lambda a: jitsort.nanmedian(a.view(">i4"), 0),
    "nanquantile": lambda a: jitsort.nanquantile(a, [0.1, 0.5], 1),
    "nanquantile at a float32": lambda a: jitsort.nanquantile(a, np.float32(0.1), 1),
    "top_k": lambda a: jitsort.top_k(a, 2, 0),
    "argsort": lambda a: jitsort.argsort(a, 1),
    "argpartition": lambda a: jitsort.argpartition(a, 3, 0),
    "partition": lambda a: jitsort.partition(a, 3, 0),
    "stable sort": lambda a: jitsort.sort(a, 0, stable=True),
    "sort of a strided view": lambda a: jitsort.sort(a[::-1, :, ::2], 1, inplace=True)[:0],
}


@pytest.mark.parametrize("name", CALLS)
def test_no_call_copies_the_array(rng, monkeypatch, name):
    monkeypatch.setattr(_reductions, "_BLOCK_BYTES", 1 << 14)
    keys = rng.random((50, 60, 70), np.float32)
    assert extra_bytes(lambda: CALLS[name](keys)) < keys.nbytes // 4


def test_unaligned_items_are_copied_in_blocks(rng, monkeypatch):
    monkeypatch.setattr(_reductions, "_BLOCK_BYTES", 1 << 14)
    keys = unaligned(rng.random((200, 300)))
    assert extra_bytes(lambda: jitsort.median(keys, 0)) < keys.nbytes // 8


@pytest.mark.parametrize("dtype", ["f2", "f4", "f8"])
def test_one_odd_zero_or_nan_keeps_its_place_in_a_stable_sort_of_columns(rng, dtype):
    nan = np.array(np.nan, dtype)
    payloads = [(nan.view(f"u{nan.itemsize}")[None] + step).view(dtype)[0] for step in (0, 1)]
    for odd in (-0.0, -nan, *payloads):
        for descending in (False, True):
            keys = rng.choice(np.array([0, nan, np.inf, -np.inf, -1], dtype), (30, 9))
            keys[15, 8] = odd
            result = jitsort.sort(keys, 0, stable=True, descending=descending)
            assert result.tobytes() == in_order(keys, 0, descending).tobytes()


def test_positions_along_any_axis_are_checked(rng):
    keys = rng.random((5, 4))
    assert_same(jitsort.partition(keys, [], 0), keys)
    for call in (jitsort.partition, jitsort.argpartition):
        with pytest.raises(ValueError, match="kth is 5, out of bounds for 5 items"):
            call(keys, [0, 5], 0)


@pytest.mark.parametrize("threads", [0, 3])
@ignores_warnings
def test_threads_give_the_same_quantiles(rng, threads):
    keys = items(rng, "f8", (20, 30, 400))
    for axis in (0, 2, (0, 2), None):
        assert_same(jitsort.nanquantile(keys, [0.1, 0.6], axis, threads=threads),
                    jitsort.nanquantile(keys, [0.1, 0.6], axis))


@pytest.mark.parametrize("dtype", ["f4", "f8", "u1", "i8", "f2", "?"])
def test_long_lines_give_indices_without_a_copy(dtype):
    keys = np.random.default_rng(1).integers(0, 2 if dtype == "?" else 90, (3, 700, 400))
    keys = keys.astype(dtype)
    if keys.dtype.kind == "f":
        keys[1, ::300, 7] = np.nan
    for view in (keys, keys.transpose(0, 2, 1), keys[:, ::-1, 1:]):
        rows = view.reshape(3, -1)
        order = np.argsort(rows, kind="stable")
        expected = np.where((rows != rows).any(1), order[:, -1], order[:, (rows.shape[1] - 1) // 2])
        assert jitsort.median(view, (1, 2), return_indices=True).indices.tolist() == list(expected)
        assert jitsort.median(view[0], return_indices=True).indices == expected[0]
        first = np.argsort(view, None, kind="stable")[:9]
        values, indices = jitsort.top_k(view, 9, None, descending=False)
        assert np.array_equal(indices, first) and np.array_equal(values, view.flat[first])
        assert np.array_equal(
            jitsort.top_k(view.T, 9, None, descending=False, return_indices=False), values)
