"""Every dtype that is not one of the library's own numbers."""
import sys
import warnings

import jitsort
import numpy as np
import pytest
from any_dtype import in_order, items, stable_order
from arrays import assert_partitioned, assert_permutes, assert_same, layouts
from jitsort import _arrays

TIMES = ["M8[ns]", "m8[s]", ">M8[D]"]
PACKED = ["c8", "c16", ">c8", "i4,f4", "u1,i2,?", "i8,f8,u4", ">f4,<i2,>u8,>c16", "M8[s],m8[h],c8",
          "S11,>U3,i1", np.dtype("u1,f8,i2", align=True),
          [("id", "u2"), ("point", [("x", "f4"), ("y", "f4")]), ("name", "U5")],
          {"names": ["late", "early"], "formats": ["i2", "f4"], "offsets": [9, 1], "itemsize": 13}]
STRINGS = ["S5", "U5", "O"]
BY_NUMPY = ["g", "G", "V3", "f4,O", "g,i4", [("a", "f4"), ("b", "i2", (2,))]]
if hasattr(getattr(np, "dtypes", None), "StringDType"):
    STRINGS.append(np.dtypes.StringDType())
SHAPES = [(0,), (1,), (40,), (2100,), (3, 0), (30, 5), (2, 130), (3, 4, 5)]


def each_of(dtypes):
    return pytest.mark.parametrize("dtype", list(map(np.dtype, dtypes)), ids=str)


def cases(rng, dtype):
    """Yields a fresh array, an axis, a direction and the fields that come first."""
    for shape in SHAPES:
        for axis in [None, *range(-1, len(shape) - 1)]:
            for descending in (False, True):
                array = items(rng, dtype, shape)
                if not dtype.hasobject and dtype.kind != "T":
                    choices = list(layouts(rng, array))
                    array = choices[rng.integers(len(choices))]
                order = None
                if dtype.names and rng.integers(3):
                    order = rng.permutation(dtype.names)[:rng.integers(3)].tolist()
                yield array, axis, descending, order


@pytest.fixture
def numpy_must_not_sort(monkeypatch):
    for name in _arrays.NUMPYS:
        monkeypatch.setitem(_arrays.NUMPYS, name, None)


@pytest.fixture
def dtype_on_its_path(request, dtype):
    if dtype in list(map(np.dtype, TIMES + PACKED + STRINGS)):
        request.getfixturevalue("numpy_must_not_sort")
    return dtype


@each_of(TIMES + PACKED + STRINGS + BY_NUMPY)
def test_sorts_are_numpys(rng, dtype_on_its_path):
    for array, axis, descending, order in cases(rng, dtype_on_its_path):
        before = array.copy()
        options = {"axis": axis, "order": order, "descending": descending}
        expected = in_order(array, axis, descending, order)
        assert_same(jitsort.argsort(array, **options), stable_order(array, axis, descending, order))
        assert_same(jitsort.sort(array, **options), expected)
        assert_same(array, before)
        assert jitsort.sort(array, **options, inplace=True) is array
        assert_same(array, expected.reshape(array.shape))


@each_of(TIMES + PACKED + STRINGS + BY_NUMPY)
def test_partitions_are_numpys(rng, dtype_on_its_path):
    for array, axis, descending, order in cases(rng, dtype_on_its_path):
        n = array.size if axis is None else array.shape[axis]
        kth = rng.integers(-n, max(n, 1), rng.choice([1, 1, 2, 4]))
        options = {"axis": axis, "order": order, "descending": descending}
        expected = in_order(array, axis, descending, order)
        indices = jitsort.argpartition(array, kth, **options)
        assert_permutes(indices, axis)
        results = np.take_along_axis(array, indices, axis), jitsort.partition(array, kth, **options)
        assert jitsort.partition(array, kth, **options, inplace=True) is array
        for result in (*results, array.reshape(expected.shape)):
            assert_partitioned(result, expected, kth, axis,
                               lambda piece: in_order(piece, axis, descending, order))


@each_of(["c8", "c16", "i1,i8,c16"])
def test_several_positions_among_many_ties(rng, dtype, numpy_must_not_sort):
    array = items(rng, dtype, (40_000,))
    expected = np.sort(array)
    for kth in ([19_999, 20_000], range(20), [5, -5]):
        assert_partitioned(jitsort.partition(array, kth), expected, kth, 0, np.sort)


@each_of(["c16", "u1,i8,f4"])
def test_rows_in_several_batches_and_threads(rng, dtype, numpy_must_not_sort):
    array = items(rng, dtype, (7001, 13))
    assert_same(jitsort.argsort(array, threads=2), np.argsort(array, kind="stable"))


@each_of(TIMES + ["c8", "c16", "g", "G"])
def test_medians_are_numpys(rng, dtype):
    for array, axis, keepdims, _ in cases(rng, dtype):
        if dtype.kind == "m":
            array //= 2  # so that no sum overflows
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", RuntimeWarning)
            try:
                expected = np.median(array, axis, keepdims=keepdims)
            except (TypeError, ValueError) as error:  # dates have no mean
                with pytest.raises(type(error)):
                    jitsort.median(array, axis, keepdims=keepdims)
                continue
            actual = jitsort.median(array, axis, keepdims=keepdims)
        assert type(actual) is type(expected)
        if dtype.kind == "m":  # early NumPy 1.24 overlooks NaT
            has_nat = np.isnat(array).any(axis, keepdims=keepdims)
            expected = np.where(has_nat, np.array("NaT", dtype), expected)
        assert_same(actual, expected)


@each_of(["m8[s]", "c8"])
def test_medians_without_nans_need_no_sort_of_numpys(rng, dtype, numpy_must_not_sort):
    array = rng.integers(-999, 999, (6, 501)).astype(dtype)
    for axis in (None, 0, 1):
        assert_same(jitsort.median(array, axis), np.median(array, axis))


@each_of(TIMES)
def test_top_k_and_segments_of_times(rng, dtype):
    for array, axis, descending, _ in cases(rng, dtype):
        options = {"axis": axis, "descending": descending}
        order, expected = stable_order(array, **options), in_order(array, **options)
        n = order.shape[axis or 0]
        best = jitsort.top_k(array, n // 2, **options)
        assert_same(best.values, expected.take(range(n // 2), axis))
        assert_same(best.indices, order.take(range(n // 2), axis))
        assert_same(jitsort.sort_segments(array, [0, n], **options), expected)
        places = np.arange(array.size).reshape(array.shape)
        moved = np.take_along_axis(places, order, axis).reshape(array.shape)
        assert jitsort.sort_segments(array, [0, n], places, **options, inplace=True)[0] is array
        assert_same(array, expected.reshape(array.shape))
        assert_same(places, moved)


def test_an_error_leaves_times_as_they_were():
    times = np.array(["NaT", 2, 1], "m8[s]")
    with pytest.raises(ValueError, match="offset"):
        jitsort.sort_segments(times, [0, 4], inplace=True)
    with pytest.raises(ValueError, match="overlap"):
        jitsort.sort_segments(times, [0, 3], times.view("i8"), inplace=True)
    assert_same(times, np.array(["NaT", 2, 1], "m8[s]"))


def test_records_move_whole_and_ties_keep_their_order(rng):
    table = np.zeros(300, [("key", "f4"), ("place", "i8"), ("flag", "?")])
    table["key"] = rng.choice([0.0, -0.0, np.nan, -np.nan, 1.0], 300)
    table["place"] = np.arange(300)
    table["flag"].view("u1")[:] = rng.choice([0, 1, 7], 300)
    expected = table[np.lexsort([table["flag"].view("u1") != 0, table["key"]])]
    jitsort.sort(table[["key", "flag"]], inplace=True)
    assert table.tobytes() == expected.tobytes()


def test_one_name_is_an_order_and_renaming_fields_is_heeded():
    records = np.array([(1, 2), (2, 1)], "i4,i4")
    assert jitsort.argsort(records, order="f1").tolist() == [1, 0]
    records.dtype.names = ("f1", "f0")
    assert jitsort.argsort(records, order="f1").tolist() == [0, 1]


def test_records_with_a_float16_or_with_no_bytes_are_numpys():
    for records in (np.array([(1, 0), (np.nan, 1), (0, 2)], "f2,i4"), np.zeros(3, []),
                    np.zeros(3, [("name", "S0")])):
        assert_same(jitsort.argsort(records), np.argsort(records, kind="stable"))


def unhashable_dtypes():
    for kind in ("i4", "f2"):  # one packs, and the other is NumPy's
        yield np.dtype({"names": ["key"], "formats": [kind], "titles": [["a", "list"]]})
    if hasattr(getattr(np, "dtypes", None), "StringDType"):
        yield np.dtypes.StringDType(na_object=[])


@pytest.mark.parametrize("dtype", list(unhashable_dtypes()), ids=str)
def test_a_dtype_needs_no_hash(dtype):
    array = np.array([2, 3, 1]).astype(dtype)
    expected = array[[2, 0, 1]].tolist()
    assert jitsort.sort(array, order=dtype.names).tolist() == expected
    assert jitsort.sort(array, descending=True).tolist() == expected[::-1]
    assert jitsort.partition(array, 1).tolist() == expected
    assert jitsort.argsort(array).tolist() == jitsort.argpartition(array, 1).tolist() == [2, 0, 1]
    for refused in (lambda: jitsort.median(array), lambda: jitsort.top_k(array, 1),
                    lambda: jitsort.sort_segments(array, [0, 3])):
        with pytest.raises(TypeError) as error:
            refused()
        assert "unhashable" not in str(error.value)
    assert jitsort.sort(array, inplace=True).tolist() == expected


@pytest.mark.parametrize("key", ["f4", "f2", "g", "(2,)u1", "O"])
@pytest.mark.parametrize("axis", [None, 0, -1])
@pytest.mark.parametrize("descending", [False, True])
def test_a_view_of_some_fields_moves_the_others_too(rng, key, axis, descending):
    table = np.zeros((4, 5), [("key", key), ("other", "i8")])
    table["other"] = rng.permutation(20).reshape(4, 5)
    table["key"].T[...] = table["other"].T
    expected = np.take_along_axis(table, stable_order(table["other"], axis, descending), axis)
    options = {"axis": axis, "descending": descending, "inplace": True}
    other = table.copy()
    jitsort.sort(table[["key"]], **options)
    jitsort.partition(other[["key"]], range(expected.shape[axis or 0]), **options)
    for name in table.dtype.names:
        assert_same(table[name].ravel(), expected[name].ravel())
        assert_same(other[name], table[name])


@pytest.mark.parametrize("overlap", [False, True])
def test_records_in_place_keep_the_counts_of_their_objects(overlap):
    names = [[2], [0], [1]]
    before = list(map(sys.getrefcount, names))
    table = np.array([(name[0], name) for name in names], "i4,O")
    if overlap:
        twice = np.broadcast_to(table, (2, 3))
        twice.flags.writeable = True
        jitsort.sort(twice, None, inplace=True)
        del twice
    else:
        jitsort.sort(table[["f0"]][::-1], inplace=True)
        assert table.tolist() == [(2, [2]), (1, [1]), (0, [0])]
    del table
    assert list(map(sys.getrefcount, names)) == before


def test_a_number_with_fields_descends_as_the_number():
    array = np.array([258, 1, 513], "<i2").view(("<i2", [("low", "i1"), ("high", "i1")]))
    for order in (None, "low"):
        ascending = np.argsort(array, order=order)
        assert_same(jitsort.argsort(array, order=order), ascending)
        assert_same(jitsort.argsort(array, order=order, descending=True), ascending[::-1])


@each_of(["m8[s]", "c8"])
def test_the_median_of_a_scalar_keeps_its_no_dimensions(dtype):
    assert type(jitsort.median(np.ones((), dtype), keepdims=True)) is np.ndarray
