import inspect
import warnings
from fractions import Fraction

import jitsort
import numpy as np
import pytest
from arrays import DTYPES, assert_same, layouts, values
from jitsort import _arrays
from quantiles import (IS_CURRENT, JUDGED_METHODS, METHODS, PICKING, as_rows, assert_numpys,
                       by_numpy, ignores_warnings, items, needs_current_numpy)
from tensors import Tensor

NAMES = ["quantile", "percentile", "nanquantile", "nanpercentile"]
NUMBERS = [dtype for dtype in DTYPES if dtype.kind != "b"]
# NumPy 1.24 overlooks NaT.
TIMES = [np.dtype("m8[s]"), np.dtype("M8[D]")] if IS_CURRENT else []
SHAPES_AND_AXES = [((), None), ((1,), 0), ((2,), None), ((700,), -1), ((9, 1), 1), ((17, 9), 0),
                   ((3, 70), 1), ((2, 6, 3), 1), ((4, 3, 5), (2, 0)), ((4, 3, 5), (1, 2)),
                   ((4, 3, 5), None), ((2, 3), ())]


@pytest.fixture
def by_kernels(monkeypatch):
    for name in _arrays.NUMPYS:
        monkeypatch.setitem(_arrays.NUMPYS, name, None)


def some_q(rng, name):
    whole = 100 if "percent" in name else 1
    many = rng.choice([0, 1, 0.5, 0.25, 0.125, *rng.random(5)], 4) * whole
    choices = [float(many[0]), many[0], many.tolist(), many.reshape(2, 2).T, many.astype(">f8")]
    if IS_CURRENT:
        choices += [many.astype("f4"), np.float32(many[0]), whole]
    return choices[rng.integers(len(choices))]


@pytest.mark.parametrize("dtype", NUMBERS + TIMES, ids=lambda dtype: dtype.char)
@ignores_warnings
def test_every_layout_gives_numpys_values(rng, dtype, by_kernels):
    for shape, axis in SHAPES_AND_AXES:
        keys = items(rng, dtype, shape)
        name, method = rng.choice(NAMES), str(rng.choice(JUDGED_METHODS))
        q = some_q(rng, name)
        expected = by_numpy(name, keys, q, axis, method=method)
        for array in layouts(rng, keys) if shape else [np.array(keys)]:
            assert_numpys(getattr(jitsort, name)(array, q, axis, method=method), expected)
            assert_same(array.astype(dtype), np.asarray(keys))


@pytest.mark.parametrize("method", JUDGED_METHODS)
@ignores_warnings
def test_every_method_at_every_short_length(rng, method, by_kernels):
    # Line i has i items, and many of these fall on an item or half way between two.
    is_missing = rng.permuted(np.arange(12) >= np.arange(13)[:, None], axis=1)
    q = np.append(np.arange(25) / 24, rng.random(5))
    for dtype in map(np.dtype, ["f2", "f4", "f8", *TIMES[:1]]):
        keys = (rng.standard_normal(is_missing.shape) * 1000).astype(dtype)
        keys[is_missing] = np.nan if dtype.kind == "f" else "NaT"
        for each in [q, float(q[-1])] + [q.astype("f4")] * IS_CURRENT:
            assert_numpys(jitsort.nanquantile(keys, each, 1, method=method),
                          by_numpy("nanquantile", keys, each, 1, method=method))


def test_the_result_types_do_not_depend_on_numpys_version(by_kernels):
    for dtype, q, method, expected in [
            ("f4", 0.3, "linear", "f4"), ("f4", [0.3], "linear", "f8"), ("f2", 0.3, "hazen", "f2"),
            ("i2", 0.3, "linear", "f8"), ("i2", 1, "linear", "i2"), ("i2", [0, 1], "linear", "i2"),
            ("i2", np.float32(0.3), "linear", "f4"), ("u1", [0.3], "nearest", "u1"),
            ("?", 0.3, "lower", "?"), ("M8[s]", 0.3, "linear", "M8[s]")]:
        result = jitsort.quantile(np.arange(5).astype(dtype), q, method=method)
        assert result.dtype == expected and isinstance(result, np.generic) == np.isscalar(q)


@needs_current_numpy
@pytest.mark.parametrize("method", METHODS)
def test_a_q_of_any_dtype_gives_numpys_result(method):
    for dtype in ("i1", "f4"):
        keys = np.array([[7, 1, 4, 9], [2, 8, 3, 3]], dtype)
        for q in (0, True, [1, 0], np.int8(1), np.float16(0.3), np.longdouble(0.3), np.zeros(0)):
            try:
                expected = np.quantile(keys, q, 1, method=method)
            except (TypeError, ValueError, IndexError) as error:
                with pytest.raises(type(error)):
                    jitsort.quantile(keys, q, 1, method=method)
            else:
                assert_same(jitsort.quantile(keys, q, 1, method=method), expected)


@needs_current_numpy
@pytest.mark.parametrize("dtype", ["f2", "f4", "f8"])
@ignores_warnings
def test_infinities_and_overflows_give_what_numpy_does(rng, dtype, by_kernels):
    most = np.finfo(dtype).max
    keys = rng.choice(np.array([-np.inf, np.inf, -most, most, 1, 2], dtype), (60, 3))
    for method in METHODS:
        for q in (0.5, 0.0, 1.0, 0.3, np.arange(13) / 12):
            assert_same(jitsort.quantile(keys, q, 1, method=method),
                        np.quantile(keys, q, 1, method=method))


def test_the_gap_between_two_integers_does_not_overflow(by_kernels):
    for q in (0.25, np.float32(0.25)):
        assert jitsort.quantile(np.array([-128, 127], "i1"), q) == -64.25
        assert jitsort.quantile(np.array([-2**63, 2**63 - 1]), q) == -2.0**62
    assert jitsort.quantile(np.array([2**64 - 1, 0], "u8"), 1) == np.uint64(2**64 - 1)


@pytest.mark.parametrize("dtype", DTYPES + TIMES[:1], ids=lambda dtype: dtype.char)
@ignores_warnings
def test_nanmedian_is_numpys(rng, dtype, by_kernels):
    for shape, axis in SHAPES_AND_AXES[1:-1]:
        keys, keepdims = items(rng, dtype, shape), bool(rng.integers(2))
        expected = np.nanmedian(keys, axis, keepdims=keepdims)
        for array in layouts(rng, keys):
            actual = jitsort.nanmedian(array, axis, keepdims=keepdims)
            assert np.isscalar(actual) == np.isscalar(expected)
            assert_same(np.asarray(actual), np.asarray(expected))


@pytest.mark.parametrize("dtype", ["f2", "f4", ">f8", "m8[s]"])
def test_each_line_of_nans_alone_gives_a_warning_at_the_caller(dtype):
    keys = np.ones((3, 2), dtype)
    keys[:2, 0] = keys[:2, 1] = np.nan if keys.dtype.kind == "f" else "NaT"
    for call in (jitsort.nanmedian, lambda *a: jitsort.nanquantile(a[0], 0.5, a[1]),
                 lambda *a: jitsort.nanpercentile(a[0], [50], a[1], method="inverted_cdf",
                                                  weights=np.ones((3, 2)))[0]):
        with pytest.warns(RuntimeWarning, match="^All-NaN slice encountered$") as caught:
            assert np.isnan(call(keys, 1)).tolist() == [True, True, False]
        assert [warning.filename for warning in caught] == [__file__] * 2
        with warnings.catch_warnings():
            warnings.simplefilter("error")
            assert not np.isnan(call(keys, 0)).any()
            assert np.isnan(jitsort.quantile(keys, 0.5, 0)).all()


def test_many_lines_of_nans_give_few_warnings():
    with pytest.warns(RuntimeWarning) as caught:
        jitsort.nanmedian(np.full((2, 1000), np.nan), 0)
    assert len(caught) == 32


@pytest.mark.parametrize("name", [*NAMES, "nanmedian"])
def test_out_and_keepdims_are_numpys(rng, name):
    keys = rng.integers(0, 64, (4, 3, 5)).astype(float)
    for q in [()] if name == "nanmedian" else [(0.5,), ([0.25, 1],)]:
        for axis, keepdims in [(None, False), (None, True), (1, False), ((0, 2), True)]:
            plain = getattr(np, name)(keys, *q, axis, keepdims=keepdims)
            assert_same(getattr(jitsort, name)(keys, *q, axis, keepdims=keepdims), plain)
            for dtype in ("f8", "f4"):
                expected = getattr(np, name)(keys, *q, axis, np.zeros(plain.shape, dtype),
                                             keepdims=keepdims)
                out = np.zeros((*plain.shape, 2), dtype)[..., 0]
                assert getattr(jitsort, name)(keys, *q, axis, out, keepdims=keepdims) is out
                assert_same(out, expected)
        expected = getattr(np, name)(keys, *q, 0)
        copy = keys.copy()
        within = copy[:2] if expected.ndim == 3 else copy[0]
        assert_same(getattr(jitsort, name)(copy, *q, 0, within), expected)


@pytest.mark.parametrize("dtype", ["i2", "f2", ">f8", "M8[s]"])
@ignores_warnings
def test_whole_weights_count_as_repeats(rng, dtype, by_kernels):
    q = [0, 0.125, 0.5, 0.75, 1]
    options = {"method": "inverted_cdf"}
    for axis, shape in [(1, (7,)), ((2, 1), (2, 7)), (1, (3, 7, 2)), (None, (3, 7, 2))]:
        keys, weights = items(rng, dtype, (3, 7, 2)), rng.integers(1, 4, shape)
        spread = weights if len(shape) == 3 else weights.T.reshape(7, -1)
        spread = np.broadcast_to(spread, keys.shape)
        lines = [as_rows(each, axis) for each in (keys, spread)]
        for function in (jitsort.quantile, jitsort.nanquantile):
            result = function(keys, q, axis, weights=weights, **options)
            for place in np.ndindex(result.shape[1:]):
                repeated = np.repeat(lines[0][place], lines[1][place])
                assert_same(result[(..., *place)], function(repeated, q, **options))
    assert jitsort.percentile([1, 2, 3, 4], [0, 100], weights=[0, 1, 1, 0], **options).tolist() == [
        2, 3]


@needs_current_numpy
@pytest.mark.parametrize("name", NAMES)
@ignores_warnings
def test_any_weights_give_numpys_values(rng, name, by_kernels):
    for axis in (0, 1, None):
        keys, q = items(rng, "f4", (9, 30)), some_q(rng, name)
        options = {"weights": rng.random(keys.shape), "method": "inverted_cdf"}
        assert_same(np.asarray(getattr(jitsort, name)(keys, q, axis, **options)),
                    np.asarray(getattr(np, name)(keys, q, axis, **options)))


@pytest.mark.parametrize("name", NAMES)
def test_bad_arguments_name_their_cause(name):
    weighted = {"method": "inverted_cdf", "axis": 1}
    for options, error, cause in [
            *(({"q": q}, ValueError, "must be in the range") for q in (-1, 101., [0, np.nan])),
            ({"q": np.zeros((1, 1, 1))}, ValueError, "q must be a scalar or 1d"),
            ({"method": "mean"}, ValueError, "'mean' is not a valid method"),
            ({"axis": 2}, IndexError, "axis 2 is out of bounds"),
            ({"axis": (0, -2)}, ValueError, "repeated"),
            ({"a": np.ones(2, complex)}, TypeError, "real numbers"),
            ({"a": np.ones(2, bool)}, TypeError, "boolean subtract"),
            ({"threads": -1}, ValueError, "threads is negative"),
            ({"weights": np.ones((2, 3))}, ValueError, "Only method 'inverted_cdf'"),
            ({**weighted, "weights": [1, 1]}, ValueError, "Shape of weights"),
            ({**weighted, "weights": [1, 1, 1], "axis": None}, TypeError, "Axis must be"),
            ({**weighted, "weights": [1, -1, 1]}, ValueError, "non-negative"),
            *(({**weighted, "weights": [0, each, 0]}, ValueError, "NaN, inf or were all zero")
              for each in (0, np.inf, np.nan))]:
        with pytest.raises(error, match=cause):
            getattr(jitsort, name)(**{"a": np.ones((2, 3)), "q": 0.5, **options})


@pytest.mark.parametrize("name", [*NAMES, "nanmedian"])
@ignores_warnings
def test_other_dtypes_and_classes_are_numpys_to_judge(name):
    q = () if name == "nanmedian" else (0.5,)
    keys = np.array([[3, 1, 2], [9, 7, 5]])
    for array in (keys.astype("g"), keys.astype(object) * Fraction(1, 3), keys.view(np.recarray),
                  np.ma.array(keys, mask=keys > 8), np.zeros((0, 3))):
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", UserWarning)
            try:
                expected = getattr(np, name)(array, *q, 1)
            except (TypeError, ValueError):
                continue
            actual = getattr(jitsort, name)(array, *q, 1)
        assert (type(actual), actual.dtype) == (type(expected), expected.dtype)
        assert actual.tolist() == expected.tolist()


def test_tensors_lists_and_memory_maps_go_to_the_kernels(rng, by_kernels):
    keys = rng.random((6, 8))
    for source in (Tensor(keys), keys.tolist(), memoryview(keys), keys.view(np.memmap)):
        assert_same(jitsort.nanquantile(source, [0.3], 0), np.quantile(keys, [0.3], 0))
        assert_same(jitsort.nanmedian(source, 0), np.median(keys, 0))


@needs_current_numpy
@pytest.mark.parametrize("name", [*NAMES, "nanmedian"])
def test_numpys_parameters_have_their_places(name):
    ours, theirs = ([(each.name, each.kind) for each in
                     inspect.signature(getattr(module, name)).parameters.values()]
                    for module in (jitsort, np))
    assert ours == [*theirs, ("threads", inspect.Parameter.KEYWORD_ONLY)]


@pytest.mark.parametrize("dtype", [*map(np.dtype, "u1 i8 f2 f4 f8".split()), *TIMES], ids=str)
def test_each_segment_has_numpys_quantiles(rng, dtype):
    for shape, axis in [((90,), -1), ((40, 2), 0), ((2, 30, 2), 1), ((6, 5), None)]:
        keys, skip_nans = items(rng, dtype, shape), bool(rng.integers(2))
        source, index = (keys.ravel(), 0) if axis is None else (keys, axis % keys.ndim)
        offsets = np.sort(rng.choice(source.shape[index] + 1, 5, replace=False))
        q, method = some_q(rng, "quantile"), str(rng.choice(JUDGED_METHODS))
        q = float(q) if type(q) is int else q
        expected = np.stack([by_numpy("nan" * skip_nans + "quantile", part, q, index, method=method)
                             for part in np.split(source, offsets, index)[1:-1]],
                            np.ndim(q) + index)
        for array in layouts(rng, keys):
            result = jitsort.quantile_segments(array, offsets.astype(rng.choice(["u4", "i8"])), q,
                                               axis=axis, method=method, skip_nans=skip_nans)
            assert result.flags.c_contiguous
            assert_numpys(result, expected)


@pytest.mark.parametrize("q", [0.5, np.float32(0.5)])
def test_empty_and_bad_segments(q):
    for dtype in ("i4", "f2", "f8", "m8[s]"):
        keys = np.array([4, 2, 9]).astype(dtype)
        result = jitsort.quantile_segments(keys, [0, 0, 2, 2, 3, 3], q)
        assert np.isnan(result[::2]).all() and result[1::2].astype(int).tolist() == [3, 9]
        assert jitsort.quantile_segments(keys, [1], q).shape == (0,)
        assert np.isnan(jitsort.quantile_segments(keys[:0], [0, 0], q)).tolist() == [True]
        assert jitsort.quantile_segments(np.zeros((0, 3), dtype), [0, 1, 3], q).shape == (0, 2)
        for offsets in ([0, 4], [2, 1], [-1, 2]):
            with pytest.raises(ValueError, match="offset"):
                jitsort.quantile_segments(keys, offsets, q)
    for method in PICKING:
        with pytest.raises(ValueError, match="empty|no item"):
            jitsort.quantile_segments([1, 2], [0, 0, 2], q, method=method)
    for keys, each, error, cause in [
            ([1j], q, TypeError, "dtype"), ([True], q, TypeError, "bools"),
            ([1], "half", TypeError, "real"), ([1], [], ValueError, "empty"),
            ([1], 2, ValueError, "range")]:
        with pytest.raises(error, match=cause):
            jitsort.quantile_segments(keys, [0, 1], each)


@pytest.mark.parametrize("dtype", [*DTYPES, np.dtype("g"), np.dtype("m8[s]")], ids=str)
@ignores_warnings
def test_a_medians_index_is_that_of_the_lower_middle_item_or_of_a_nan(rng, dtype):
    for shape, axis in SHAPES_AND_AXES[1:]:
        keys = items(rng, dtype, shape) if dtype.char in "gm" else values(rng, dtype, shape)
        lines = as_rows(keys, axis)
        middles = np.argsort(lines, kind="stable")[..., (lines.shape[-1] - 1) // 2]
        has_nan = np.isnan(lines).any(-1)
        for array in layouts(rng, keys):
            keepdims = bool(rng.integers(2))
            result = jitsort.median(array, axis, keepdims=keepdims, return_indices=True)
            assert_same(result.values, jitsort.median(array, axis, keepdims=keepdims))
            assert type(result.indices) is (np.intp if np.isscalar(result.values) else np.ndarray)
            assert result.indices.shape == result.values.shape
            indices = np.reshape(result.indices, middles.shape)
            found = np.take_along_axis(lines, np.asarray(indices)[..., None], -1)[..., 0]
            assert np.where(has_nan, np.isnan(found), indices == middles).all()


def test_a_medians_index_in_odd_cases():
    keys = np.array([[5.0, 1.0], [2.0, 8.0], [9.0, 4.0]])
    assert [each.tolist() for each in jitsort.median(keys, 0, keys[0], return_indices=True)] == [
        [5, 4], [0, 2]]
    assert jitsort.median(np.array([9, 0, 1], "u1").view(bool), return_indices=True) == (1, 0)
    assert jitsort.median(np.zeros((0, 3)), 1, return_indices=True).indices.shape == (0,)
    with pytest.raises(ValueError, match="no middle item"):
        jitsort.median([], return_indices=True)
    with pytest.raises(TypeError, match="mask"):
        jitsort.median(np.ma.array([1]), return_indices=True)
