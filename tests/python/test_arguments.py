"""The arguments that come from NumPy: kind, stable, out and overwrite_input."""
import inspect

import jitsort
import numpy as np
import pytest
from arrays import DTYPES, assert_same, assert_same_bits, cases, in_order, values


@pytest.mark.parametrize("name", ["sort", "argsort", "partition", "argpartition", "median"])
def test_numpys_parameters_have_their_places_and_defaults(name):
    ours = list(inspect.signature(getattr(jitsort, name)).parameters.values())
    theirs = list(inspect.signature(getattr(np, name)).parameters.values())
    assert len(ours) >= len(theirs) >= 4
    for our, their in zip(ours, theirs):
        assert (our.name, our.kind) == (their.name, their.kind)
        assert our.default == their.default or their.name == "descending"


@pytest.mark.parametrize("dtype", ["f2", "f4", "f8", "i4"])
def test_a_stable_sort_keeps_zeros_and_nans_in_their_order(rng, dtype):
    for array, axis, descending in cases(rng, np.dtype(dtype)):
        options = rng.choice([{"kind": "stable"}, {"kind": "mergesort"}, {"stable": True}])
        expected = in_order(array, axis, descending)
        result = jitsort.sort(array, axis, descending=descending, **options)
        assert (result.dtype, result.tobytes()) == (array.dtype, expected.tobytes())
        assert jitsort.sort(array, axis, descending=descending, inplace=True, **options) is array
        assert array.tobytes() == expected.tobytes()


def test_a_stable_sort_keeps_true_bytes_in_their_order():
    bools = np.array([9, 0, 1, 255, 0, 2], np.uint8).view(bool)
    assert jitsort.sort(bools, stable=True).view(np.uint8).tolist() == [0, 0, 9, 1, 255, 2]


@pytest.mark.parametrize("options", [
    *({"kind": kind} for kind in (None, "quicksort", "heapsort", "q", "Stable", b"mergesort")),
    {"stable": False}, {"stable": np.True_}], ids=str)
def test_every_kind_sorts_and_argsort_stays_stable(rng, options):
    array = rng.integers(0, 9, 200).astype(float)
    assert_same(jitsort.sort(array, **options), np.sort(array))
    assert_same(jitsort.argsort(array, **options), np.argsort(array, kind="stable"))


@pytest.mark.parametrize("name", ["sort", "argsort", "partition", "argpartition"])
@pytest.mark.parametrize("dtype, options", [
    ("f8", {"kind": "bogus"}), ("f8", {"kind": ""}), ("f8", {"kind": 1}), ("f8", {"order": "x"}),
    ("c8", {"order": []}), ("M8[s]", {"order": "x"}), ("i4,f4", {"order": "x"}),
    ("i4,f4", {"order": ["f0", "f0"]}), ("i4,f4", {"order": 1}), ("i4,f4", {"order": [["f0"]]}),
], ids=str)
def test_bad_kinds_and_orders_raise_what_numpy_does(name, dtype, options):
    arguments = (np.zeros(3, dtype), 1) if "partition" in name else (np.zeros(3, dtype),)
    with pytest.raises((TypeError, ValueError)) as theirs:
        getattr(np, name)(*arguments, **options)
    for descending in (False, True):
        with pytest.raises(theirs.type) as ours:
            getattr(jitsort, name)(*arguments, **options, descending=descending)
        assert str(ours.value) == str(theirs.value)


@pytest.mark.parametrize("call", [jitsort.sort, jitsort.argsort])
def test_kind_and_stable_exclude_each_other(call):
    with pytest.raises(ValueError, match="kind"):
        call([2, 1], kind="stable", stable=False)


@pytest.mark.parametrize("dtype", DTYPES, ids=lambda dtype: dtype.char)
@pytest.mark.parametrize("out_dtype", ["f2", "f4", "f8", "c16"])
@pytest.mark.filterwarnings("ignore::RuntimeWarning")
def test_a_median_goes_to_out_as_numpys_does(rng, dtype, out_dtype):
    for axis in (None, 0, -1, (0, 2), (0, 1, 2), ()):
        array, keepdims = values(rng, dtype, (4, 3, 5)), bool(rng.integers(2))
        shape = np.shape(np.median(array, axis, keepdims=keepdims))
        expected = np.median(array, axis, np.zeros(shape, out_dtype), False, keepdims)
        out = np.zeros((*shape, 2), out_dtype)[..., 0]
        assert jitsort.median(array, axis, out, False, keepdims) is out
        assert_same(out.real, expected.real)


def test_out_may_be_part_of_the_input(rng):
    for dtype in ("f8", "m8[s]"):
        array = rng.integers(0, 99, (5, 4)).astype(dtype)
        expected = np.median(array, 0)
        assert_same(jitsort.median(array, 0, array[2]), expected)


def test_a_bad_out_is_left_alone():
    out = np.zeros((2, 3))
    with pytest.raises(ValueError, match=r"out has shape \(2, 3\), and the result \(3,\)"):
        jitsort.median(np.ones((2, 3)), 0, out)
    assert not out.any()
    with pytest.raises(TypeError, match="out must be an array"):
        jitsort.median([1, 2], out=[0])


@pytest.mark.parametrize("dtype", [*map(np.dtype, ["?", "i8", "f2", "f4", ">f8"])], ids=str)
def test_only_overwrite_input_lets_a_median_move_the_items(rng, dtype):
    for shape in ((7,), (1100, 1000), (600_001,)):
        array = values(rng, dtype.newbyteorder("="), shape).astype(dtype)
        before, expected = array.copy(), np.median(array)
        assert_same(jitsort.median(array, out=np.zeros_like(expected)), expected)
        assert array.tobytes() == before.tobytes()
        assert_same(jitsort.median(array, overwrite_input=True), expected)
        assert_same_bits(array, before)
        before.flags.writeable = False
        assert_same(jitsort.median(before, overwrite_input=True), expected)
