import jitsort
import numpy as np
import pytest
from arrays import DTYPES, assert_same, in_order, layouts, stable_order, values


def sorted_keys(rng, dtype, n, descending):
    return in_order(values(rng, dtype, n), 0, descending)


@pytest.mark.parametrize("dtype", DTYPES, ids=str)
def test_it_is_the_stable_sort_of_both_in_any_layout(dtype):
    rng = np.random.default_rng(dtype.num)
    for lengths in [(0, 0), (0, 5), (1, 0), (40, 33), (3, 700), (900, 1100)]:
        descending = bool(rng.integers(2))
        a, b = (sorted_keys(rng, dtype, n, descending) for n in lengths)
        both = np.concatenate([a, b])
        order = stable_order(both, 0, descending)
        for first, second in zip(layouts(rng, a), reversed(list(layouts(rng, b)))):
            merged = jitsort.merge(first, second, descending=descending)
            assert (merged.dtype, merged.tobytes()) == (dtype, both[order].tobytes())
        for kind in ["i2", "f4", "i8", "U4", "O"]:
            carried = np.arange(len(both)).astype(kind)
            merged, moved = jitsort.merge(a, b, (carried[:len(a)], carried[len(a):]),
                                          descending=descending)
            assert merged.tobytes() == both[order].tobytes()
            assert_same(moved, carried[order])


def test_dtypes_are_promoted_as_by_concatenate():
    assert_same(jitsort.merge(np.int8([-1, 3]), np.uint8([2, 200])), np.int16([-1, 2, 3, 200]))
    assert_same(jitsort.merge([1, 3], [2.5]), np.array([1, 2.5, 3]))


@pytest.mark.parametrize("descending", [False, True])
def test_times_of_two_units_merge_with_nat_last(descending):
    step = -1 if descending else 1
    days = np.array([*["1969-12-30", "1970-01-03"][::step], "NaT"], "M8[D]")
    hours = np.array([*["1970-01-01T05", "1970-02-01T00"][::step], "NaT"], "M8[h]")
    order = [3, 0, 4, 1, 2, 5] if descending else [0, 3, 1, 4, 2, 5]
    merged, moved = jitsort.merge(days, hours, ([0, 1, 2], [3, 4, 5]), descending=descending)
    assert_same(merged, np.concatenate([days, hours])[order])
    assert moved.tolist() == order
    with pytest.raises(ValueError, match="first array .* item 0 sorts after item 1"):
        jitsort.merge(np.roll(days, 1), hours, descending=descending)


def test_true_bytes_tie_and_are_kept():
    merged, moved = jitsort.merge(np.uint8([0, 9, 2]).view(bool), np.uint8([0, 1]).view(bool),
                                  ([0, 1, 2], [3, 4]))
    assert (merged.view(np.uint8).tolist(), moved.tolist()) == ([0, 0, 9, 2, 1], [0, 3, 1, 2, 4])


def test_bfloat16_keys_carry_values():
    dtype = pytest.importorskip("ml_dtypes").bfloat16
    merged, moved = jitsort.merge(np.array([-2, 0.0, np.nan], dtype), np.array([-0.0, 1], dtype),
                                  ([0, 1, 2], [3, 4]))
    assert_same(merged.astype(np.float32), np.float32([-2, 0, 0, 1, np.nan]))
    assert moved.tolist() == [0, 1, 3, 4, 2]


def test_out_may_have_any_stride():
    room = np.zeros(6, int)
    for out in (room[:3], room[::-2]):
        assert jitsort.merge([1, 3], [2], out=out) is out
        assert out.tolist() == [1, 2, 3]


def test_a_bad_call_is_refused_and_writes_nothing():
    keys = np.array([1, 3, 2, 7, 7, 7])
    frozen = np.broadcast_to(keys[0], 3)
    for error, words, arguments, out in [
            (ValueError, "second .* item 1 sorts after item 2", (keys[:0], keys[:3]), keys[3:]),
            (ValueError, "first array and out overlap", (keys[1:4:2], keys[:1]), keys[3:]),
            (ValueError, "out has shape", (keys[:1], keys[:1]), keys[3:]),
            (TypeError, "dtype float64", (keys[:2], [0.5]), keys[3:]),
            (ValueError, "read-only", ([1], [2, 3]), frozen),
            (ValueError, "one dimension", ([[1]], [2]), None),
            (TypeError, "cannot sort dtype", (["a"], ["b"]), None),
            (TypeError, "mask", (np.ma.array([1]), [2]), None),
            (TypeError, "two arrays", ([1], [2], np.zeros(2)), None),
            (ValueError, "values have shape", ([1], [2, 3], ([1], [2])), keys[3:])]:
        with pytest.raises(error, match=words):
            jitsort.merge(*arguments, out=out)
    assert keys.tolist() == [1, 3, 2, 7, 7, 7]
