import jitsort
import numpy as np
import pytest
from arrays import (DTYPES, assert_same, assert_same_bits, cases, in_order, layouts, owner,
                    stable_order, values)

every_dtype = pytest.mark.parametrize("dtype", DTYPES, ids=lambda dtype: dtype.char)


@every_dtype
def test_sort_returns_numpys_result_in_a_copy(rng, dtype):
    for array, axis, descending in cases(rng, dtype):
        before = array.tobytes()
        result = jitsort.sort(array, axis, descending=descending)
        assert_same(result, in_order(array, axis, True) if descending else np.sort(array, axis))
        assert_same_bits(result, array)
        assert array.tobytes() == before and not np.may_share_memory(result, array)


@every_dtype
def test_sort_in_place_changes_the_view_and_nothing_round_it(rng, dtype):
    for array, axis, descending in cases(rng, dtype):
        expected = in_order(array, axis, descending).reshape(array.shape)
        assert jitsort.sort(array, axis, descending=descending, inplace=True) is array
        assert_same(array, expected)
        array[...] = 0
        assert not any(owner(array).tobytes())


@every_dtype
def test_argsort_is_numpys_stable_one(rng, dtype):
    for array, axis, descending in cases(rng, dtype):
        array.flags.writeable = False
        assert_same(jitsort.argsort(array, axis, descending=descending),
                    stable_order(array, axis, descending))


@every_dtype
def test_segments_are_sorted_with_their_values(rng, dtype):
    for keys, axis, descending in cases(rng, dtype):
        n = keys.size if axis is None else keys.shape[axis]
        offsets = np.sort(rng.integers(0, n + 1, rng.integers(1, 6)))
        offsets = offsets.astype(rng.choice(["i2", "u4", ">i4", "i8", "u8"]))
        carried = np.arange(keys.size).reshape(keys.shape).astype(rng.choice(["c16", ">f4", "S5"]))
        expected = [each.flatten() if axis is None else each.copy() for each in (keys, carried)]
        for first, end in zip(offsets, offsets[1:]):
            parts = [each.swapaxes(axis or 0, -1)[..., first:end] for each in expected]
            order = stable_order(parts[0], -1, descending)
            for part in parts:
                part[...] = np.take_along_axis(part, order, -1)

        options = {"axis": axis, "descending": descending}
        assert_same(jitsort.sort_segments(keys, offsets, **options), expected[0])
        for actual, wanted in zip(jitsort.sort_segments(keys, offsets, carried, **options),
                                  expected, strict=True):
            assert_same(actual, wanted)
        jitsort.sort_segments(keys, offsets, carried, inplace=True, **options)
        assert_same(keys, expected[0].reshape(keys.shape))
        assert_same(carried, expected[1].reshape(keys.shape))


@pytest.mark.parametrize("shape", [(400_000,), (40_000, 10), (10, 40_000)])
@pytest.mark.parametrize("threads", [0, 3])
def test_threads_give_the_same_results(rng, shape, threads):
    array = rng.standard_normal(shape)
    for axis in (0, -1):
        assert_same(jitsort.sort(array, axis, threads=threads), np.sort(array, axis))
        assert_same(jitsort.argsort(array, axis, threads=threads), stable_order(array, axis, False))
        assert_same(jitsort.median(array, axis, threads=threads), np.median(array, axis))


def test_interleaved_fields_and_offsets_inside_the_keys_are_no_overlap():
    records = np.array([(3, 0.5), (1, 1.5), (2, 2.5)], "i4,f4")
    jitsort.sort_segments(records["f0"], [0, 3], records["f1"], inplace=True)
    assert records.tolist() == [(1, 1.5), (2, 2.5), (3, 0.5)]
    keys = np.array([[0, 3, 1], [3, 2, 1]])
    assert jitsort.sort_segments(keys, keys[0, :2], inplace=True).tolist() == [[0, 1, 3], [1, 2, 3]]


def test_results_lie_in_memory_as_numpys_do(rng):
    for array in layouts(rng, rng.random((4, 5, 6))):
        for axis in (0, 1, -1, None):
            assert jitsort.sort(array, axis).strides == np.sort(array, axis).strides
            assert jitsort.partition(array, 2, axis).strides == np.partition(array, 2, axis).strides
            assert jitsort.argpartition(array, 2, axis).strides == np.argsort(array, axis).strides
            assert jitsort.argsort(array, axis).strides == np.argsort(array, axis).strides
            assert all(each.flags.c_contiguous for each in jitsort.top_k(array, 2, axis))


def test_lists_scalars_and_broadcasts_are_taken_as_numpy_takes_them():
    assert_same(jitsort.sort([[3, 1], [0, 2]], 0), np.sort([[3, 1], [0, 2]], 0))
    assert_same(jitsort.sort([]), np.sort([]))
    assert_same(jitsort.sort(2.5, None), np.sort(2.5, None))
    assert_same(jitsort.argsort(2.5), np.argsort(2.5))
    broadcast = np.broadcast_to([3, 1, 2], (4, 3))
    assert_same(jitsort.sort(broadcast, np.int8(1)), np.sort(broadcast))


def test_a_memory_map_is_sorted_in_its_file(rng, tmp_path):
    keys = values(rng, np.dtype("f4"), (50, 20))
    keys.tofile(tmp_path / "keys")
    mapped = np.memmap(tmp_path / "keys", "f4", shape=keys.shape)
    assert jitsort.partition(mapped, 3, inplace=True) is mapped
    assert jitsort.sort_segments(mapped, [0, 9], inplace=True) is mapped
    jitsort.sort(mapped, inplace=True).flush()
    assert_same(np.fromfile(tmp_path / "keys", "f4").reshape(keys.shape), np.sort(keys))


def test_lanes_that_overlap_leave_only_their_own_keys(rng):
    for keys in layouts(rng, np.arange(40, 0, -1)):
        windows = np.lib.stride_tricks.sliding_window_view(keys, 8, writeable=True)
        jitsort.sort(windows, inplace=True)
        assert keys.min() >= 1 and keys.max() <= 40
