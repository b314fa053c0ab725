import functools

import jitsort
import numpy as np
import pytest

CALLS = {
    "sort": jitsort.sort,
    "argsort": jitsort.argsort,
    "partition": lambda a, **options: jitsort.partition(a, 0, **options),
    "argpartition": lambda a, **options: jitsort.argpartition(a, 0, **options),
    "top_k": lambda a, **options: jitsort.top_k(a, 1, **options),
    "median": jitsort.median,
    "sort_segments": lambda a, **options: jitsort.sort_segments(a, [0, 2], **options),
}


@pytest.mark.parametrize("name", ["top_k", "sort_segments"])
def test_calls_that_numpy_lacks_name_what_they_cannot_take(name):
    call = CALLS[name]
    for dtype in map(np.dtype, ["c8", "g", "O", "U3", "i4,i4", ">c16"]):
        with pytest.raises(TypeError, match="cannot sort dtype") as error:
            call(np.zeros(3, dtype))
        assert str(dtype) in str(error.value)
    with pytest.raises(TypeError, match="mask"):
        call(np.ma.array([3, 1, 2], mask=[0, 1, 0]))


@pytest.mark.parametrize("name, dtype", [
    (name, dtype) for name in CALLS for dtype in ("f8", "m8[s]", "c8", "g")
    if dtype in ("f8", "m8[s]") or name not in ("top_k", "sort_segments")])
def test_bad_axes_and_threads(name, dtype):
    call = CALLS[name]
    with pytest.raises(IndexError, match="axis -3 is out of bounds"):
        call(np.zeros((2, 2), dtype), axis=-3)
    with pytest.raises(TypeError, match="integer"):
        call(np.zeros(3, dtype), axis=0.0)
    with pytest.raises(ValueError, match="threads is negative"):
        call(np.zeros(3, dtype), threads=-1)


@pytest.mark.parametrize("name", ["sort", "partition", "sort_segments"])
def test_in_place_needs_a_writable_array(name):
    with pytest.raises(ValueError, match="read-only"):
        CALLS[name](np.frombuffer(b"cba", np.uint8), inplace=True)
    with pytest.raises(TypeError, match="not list"):
        CALLS[name]([3, 1, 2], inplace=True)


@pytest.mark.parametrize("offsets, carried, error, cause", [
    ([0, 5], None, ValueError, "offset"),
    ([0, 3, 2], None, ValueError, "offset"),
    ([-1, 2], None, ValueError, "offset"),
    ([], None, ValueError, "one or more"),
    ([[0, 4]], None, ValueError, "shape"),
    ([0.0, 4.0], None, TypeError, "integers"),
    ([0, 4], np.zeros(3), ValueError, "shape"),
    ([0, 4], np.zeros(4, object), TypeError, "references"),
    ([0, 4], np.frombuffer(b"abcd", np.uint8), ValueError, "read-only"),
])
def test_bad_segments_move_nothing(offsets, carried, error, cause):
    keys = np.array([4, 3, 2, 1])
    with pytest.raises(error, match=cause):
        jitsort.sort_segments(keys, offsets, carried, inplace=True)
    assert keys.tolist() == [4, 3, 2, 1]


@pytest.mark.parametrize("keys, carried", [(np.s_[:, :3], np.s_[:, 1:]), (np.s_[:2], np.s_[1:]),
                                           (np.s_[0], np.s_[0, ::-1])])
def test_keys_and_values_that_overlap_are_refused_in_place(keys, carried):
    whole = np.arange(12, 0, -1).reshape(3, 4)
    with pytest.raises(ValueError, match="overlap"):
        jitsort.sort_segments(whole[keys], [0, 3], whole[carried], inplace=True)
    assert whole.ravel().tolist() == list(range(12, 0, -1))


@pytest.mark.parametrize("dtype", ["i8", "M8[s]", "c16", "U1"])
@pytest.mark.parametrize("descending", [False, True])
def test_bad_positions_move_nothing(dtype, descending):
    keys = np.array([2, 3, 1]).astype(dtype)
    before = keys.copy()
    for call in (jitsort.argpartition, functools.partial(jitsort.partition, inplace=True)):
        for kth in (3, -4, [0, 2**70], [-2**70], np.array([0] * 99 + [3]), range(-100, 0),
                    np.array([2**64 - 1], np.uint64), np.array([-2**63]), np.array([2**63 - 1])):
            with pytest.raises(ValueError, match="out of bounds"):
                call(keys, kth, descending=descending)
        for kth in (1.5, [0, None], np.zeros(2), np.zeros((2, 2), int), "1"):
            with pytest.raises(TypeError, match="kth must be an integer"):
                call(keys, kth, descending=descending)
    assert np.array_equal(keys, before)


def test_objects_that_cannot_be_compared_stay_where_they_were():
    items = [5, 4, 3, 2, "one", 0]
    objects = np.array(items, object)
    with pytest.raises(TypeError, match="not supported"):
        jitsort.sort(objects, inplace=True)
    assert objects.tolist() == items


def test_bad_ranks_and_axes():
    keys = np.array([3, 2, 1])
    with pytest.raises(ValueError, match="kth is -4, out of bounds for 3 items"):
        jitsort.partition(keys, [0, -4], inplace=True)
    for k in (4, -1):
        with pytest.raises(ValueError, match=f"k is {k}"):
            jitsort.top_k(keys, k)
    with pytest.raises(ValueError, match="repeated"):
        jitsort.median(keys, (0, -1))
    with pytest.raises(ValueError, match="offset"):
        jitsort.sort_segments([], [0, 1])
    assert keys.tolist() == [3, 2, 1]
