"""Strings, lexsort and unique beside NumPy's."""
import itertools
from decimal import Decimal

import jitsort
import numpy as np
import pytest

RECORD = np.dtype([("name", "U3"), ("when", "M8[s]"), ("inner", [("z", "c8"), ("code", "S2")]),
                   ("weight", ">f8")], align=True)
TEXT = ["S1", "S7", "S30", "U1", "U9", ">U5", "O"] + ["T"] * hasattr(np, "strings")
NUMBERS = ["?", "i1", "u2", ">i4", "i8", "u8", "f2", "f4", ">f8", "c8", "c16", "M8[s]", ">m8[ns]"]


def random_items(rng, shape, dtype):
    dtype = np.dtype(dtype)
    distinct = rng.choice([2, 30, 3000])
    if dtype.names:
        values = np.zeros(distinct, dtype)
        for name in dtype.names:
            values[name] = random_items(rng, distinct, dtype[name])
    elif dtype.kind in "SUOT":
        # StringDType compares up to a zero in some releases.
        letters = list(rng.choice(["ab\x7f", "a\xe9\xff", "a\u0100\uffff", "a\U0001f600\uffff"]))
        letters = ["a", "b", "\x7f"] if dtype.kind == "S" else letters
        letters += ["\0"] * (dtype.kind != "T")
        values = np.array(["".join(letters[i] for i in rng.integers(len(letters), size=n))
                           for n in rng.integers(12, size=distinct)], object).astype(dtype)
    elif dtype.kind in "fc":
        parts = np.where(rng.random(2 * distinct) < 0.3,
                         rng.choice([np.nan, -np.inf, 0.0, -0.0, 1.0], 2 * distinct),
                         rng.normal(size=2 * distinct))
        values = (parts.view(complex) if dtype.kind == "c" else parts[:distinct]).astype(dtype)
    elif dtype.kind in "mM":
        values = rng.choice([-2**63, -5, 0, 7, 2**62], distinct).astype(dtype)
    else:
        values = (rng.integers(-2**63, 2**63, distinct) >> rng.choice([0, 55, 63])).astype(dtype)
    return values[rng.integers(distinct, size=shape)]


def assert_same(actual, expected):
    assert (actual.dtype, actual.shape) == (expected.dtype, expected.shape)
    for name in actual.dtype.names or ():
        assert_same(actual[name], expected[name])
    if not actual.dtype.names:
        np.testing.assert_array_equal(actual, expected)


@pytest.mark.parametrize("dtype", [*TEXT, RECORD])
def test_strings_sort_stably_along_any_axis(dtype):
    rng = np.random.default_rng(1)
    for shape in [(0,), (1,), (6000,), (700, 3), (2, 0, 2), (3, 40, 5), (2, 4200)]:
        items = random_items(rng, shape, dtype)[..., ::-1]
        for axis in (None, *range(len(shape))):
            # NumPy 2.4 can misorder a reversed view of StringDType.
            plain = items.astype(object) if items.dtype.kind == "T" else items
            assert_same(jitsort.argsort(items, axis), np.argsort(plain, axis, "stable"))
            expected = np.sort(plain, axis, "stable").astype(items.dtype)
            assert_same(jitsort.sort(items, axis, threads=2), expected)
            copy = items.copy()
            assert jitsort.sort(copy, axis, inplace=True) is copy
            assert_same(copy, expected.reshape(shape))


@pytest.mark.parametrize("dtype", TEXT)
def test_descending_strings_keep_their_ties_in_order(dtype):
    items = random_items(np.random.default_rng(2), 3000, dtype)
    expected = sorted(range(len(items)), key=items.tolist().__getitem__, reverse=True)
    assert jitsort.argsort(items, descending=True).tolist() == expected


@pytest.mark.parametrize("dtype", [name for name in TEXT if name in "OT"])
def test_bytes_after_a_zero_count(dtype):
    assert jitsort.argsort(np.array(["a\0c", "a\0b", "a\0", "a"], dtype)).tolist() == [3, 2, 1, 0]


def test_records_sort_by_the_fields_in_order_first():
    items = random_items(np.random.default_rng(3), 2000, RECORD)
    for order in ("weight", ["inner", "name"]):
        assert_same(jitsort.argsort(items, order=order), np.argsort(items, 0, "stable", order))


def test_objects_that_are_not_plain_strings_keep_their_own_order():
    class Backwards(str):
        __lt__, __gt__ = str.__gt__, str.__lt__

    assert jitsort.argsort(np.array([*map(Backwards, "ab")], object)).tolist() == [1, 0]
    assert jitsort.argsort(np.array(["\ue000", "\ud800", "a"], object)).tolist() == [2, 1, 0]
    with pytest.raises(TypeError):
        jitsort.sort(np.array(["a", b"b"], object))


@pytest.mark.parametrize("seed", range(60))
def test_lexsort(seed):
    rng = np.random.default_rng(seed)
    shape = [(0,), (1,), (50,), (9000,), (30, 40), (3, 5, 70)][seed % 6]
    # NumPy's lexsort does not swap the bytes of a string's characters one by one.
    dtypes = rng.choice([name for name in NUMBERS + TEXT if name not in ("T", ">U5")],
                        rng.integers(1, 6))
    keys = [random_items(rng, shape, dtype) for dtype in dtypes]
    keys.insert(rng.integers(len(keys)), np.broadcast_to(np.float32(1), shape))
    axis = rng.integers(-len(shape), len(shape))
    assert_same(jitsort.lexsort(keys, axis, threads=seed % 3), np.lexsort(keys, axis))


def test_lexsort_takes_what_numpy_does():
    for keys in (np.array([[3, 1, 2], [1, 1, 0]]), ([2, 1], ["a", "a"]), [1, 2],
                 [np.array([2, 1], np.longdouble)], [np.array([(2,), (1,), None], object)[:2]]):
        assert np.array_equal(jitsort.lexsort(keys), np.lexsort(keys))
    for keys, error in [((), TypeError), (([1], [1, 2]), ValueError), (5, TypeError)]:
        with pytest.raises(error):
            jitsort.lexsort(keys)


def assert_unique_as_numpy(items, axis, equal_nan):
    values, first, inverse, counts = np.unique(items, True, True, True, axis, equal_nan=equal_nan)
    extras = first, inverse.reshape(items.shape if axis is None else -1), counts
    for wanted in itertools.product([False, True], repeat=3):
        actual = jitsort.unique(items, *wanted, axis, equal_nan=equal_nan)
        expected = [values, *itertools.compress(extras, wanted)]
        for pair in zip(actual if any(wanted) else [actual], expected, strict=True):
            assert_same(*pair)


@pytest.mark.parametrize("dtype", [*NUMBERS, *TEXT, RECORD])
def test_unique(dtype):
    rng = np.random.default_rng(4)
    for shape, equal_nan in itertools.product([0, 1, 300, (2000, 3)], [True, False]):
        assert_unique_as_numpy(random_items(rng, shape, dtype), None, equal_nan)


@pytest.mark.parametrize("dtype", ["?", "i1", ">i4", "u8", "f4", "f8", "c8", "M8[s]", "S3", "U2"])
def test_unique_along_an_axis(dtype):
    rng = np.random.default_rng(5)
    for shape, axis in [((900, 2), 0), ((3, 500), -1), ((2, 200, 2), 1), ((4, 0), 0),
                        ((40, 90), 0)]:
        assert_unique_as_numpy(random_items(rng, shape, dtype), axis, True)


def test_sort_indices_takes_numpy_columns():
    table = {"when": np.array([3, "NaT", 3, 1], "M8[s]"), "list": [2.5, None, 1, 0],
             "masked": np.ma.masked_array([1, 0, 0, 5], [0, 0, 1, 0])}
    assert jitsort.sort_indices(table, ["when", "list"]).tolist() == [3, 2, 0, 1]
    latest_first = jitsort.sort_indices(table, [("when", "descending", "at_start")])
    assert latest_first.tolist() == [1, 0, 2, 3]
    assert jitsort.sort_indices(table, "masked").tolist() == [1, 0, 3, 2]
    records = np.array([("b", 1), ("a", 1), ("c", 0)], [("s", "U1"), ("n", "i4")])
    assert jitsort.sort_indices(records, ["n", ("s", "descending")]).tolist() == [2, 0, 1]
    assert jitsort.sort_indices(records, {"s": "descending"}).tolist() == [2, 0, 1]
    for items in (["a", 1], [[1], [1, 2]], 5):
        with pytest.raises(TypeError):
            jitsort.sort_indices(items)
    with pytest.raises(ValueError, match="a bare key is a column's name"):
        jitsort.sort_indices([2, 1], "descending")


@pytest.mark.parametrize("low, high, missing", [
    (1, 2**63 + 1, None), (2.0**62, 2**62 + 1, np.nan), ("a", "b\udc80", None), ("a", "b", np.nan),
    (np.str_("a"), np.str_("b"), None), (Decimal(-1), Decimal("0.5"), Decimal("NaN")),
    (np.datetime64(1, "ns"), np.datetime64(2, "ns"), np.datetime64("NaT")), (0.5, 1.5, np.nan)])
def test_sort_indices_takes_any_objects_that_compare(low, high, missing):
    items = [missing, high, low, high]
    assert jitsort.sort_indices(items).tolist() == [2, 1, 3, 0]
    assert jitsort.sort_indices(items, [("", "descending", "at_start")]).tolist() == [0, 1, 3, 2]
