import tracemalloc

import jitsort
import numpy as np
import pytest
from any_dtype import items
from arrays import assert_same

pytestmark = pytest.mark.filterwarnings("ignore::PendingDeprecationWarning",
                                        "ignore:.*will ignore the 'mask'")


class Labelled(np.ndarray):
    def __array_finalize__(self, source):
        self.label = getattr(source, "label", None)


class ByMagnitude(np.ndarray):
    def argsort(self, axis=-1, kind=None, order=None, stable=None):
        return abs(np.asarray(self)).argsort(axis, kind, order)

    def sort(self, axis=-1, kind=None, order=None, stable=None):
        self[...] = np.take_along_axis(self, self.argsort(axis, kind, order), axis)


class Intercepting(np.ndarray):
    def __array_function__(self, function, types, arguments, options):
        return function.__name__


class Declining(np.ndarray):
    def __array_function__(self, function, types, arguments, options):
        return NotImplemented


def labelled(array):
    view = array.view(Labelled)
    view.label = "metres"
    return view


def calls(array, axis):
    """Yields ours and NumPy's, at every position so that partitions have one answer."""
    everywhere = range(array.size if axis is None else array.shape[axis])
    for name, arguments in [("sort", ()), ("argsort", ()), ("partition", (everywhere,)),
                            ("argpartition", (everywhere,))]:
        yield [getattr(module, name)(array, *arguments, axis=axis) for module in (jitsort, np)]


def assert_alike(actual, expected):
    assert type(actual) is type(expected)
    assert getattr(actual, "label", None) == getattr(expected, "label", None)
    assert_same(np.asarray(actual), np.asarray(expected))


@pytest.mark.parametrize("wrap", [labelled, np.matrix, lambda array: array.view(np.memmap)])
@pytest.mark.parametrize("dtype", ["f4", ">i8", "m8[s]", "c16", "g"])
@pytest.mark.parametrize("axis", [None, 0, -1])
def test_results_have_the_class_that_numpys_do(rng, wrap, dtype, axis):
    array = wrap(rng.permutation(20).reshape(4, 5).astype(dtype))
    for ours, theirs in calls(array, axis):
        assert_alike(ours, theirs)
    if wrap is not np.matrix or axis is not None:
        assert_alike(jitsort.median(array, axis), np.median(array, axis))
    if wrap is labelled:
        for axes in (axis, (0, 1)):
            assert_alike(jitsort.median(array, axes, keepdims=True),
                         np.median(array, axes, keepdims=True))
    assert type(jitsort.sort(array, axis, descending=True)) is type(array)


def test_medians_of_a_matrix_that_numpy_gets_wrong_or_refuses():
    matrix = np.matrix([[4, 1], [2, 9]])
    assert jitsort.median(matrix) == 3
    assert jitsort.median(matrix, ()).tolist() == matrix.tolist()
    assert jitsort.median(matrix, 0, np.zeros(2)).tolist() == [3, 5]


def test_the_medians_of_a_memory_map_need_no_copy_of_it(rng, tmp_path):
    mapped = np.memmap(tmp_path / "keys", "f8", "w+", shape=(100, 5000))
    mapped[...] = rng.random(mapped.shape)
    jitsort.median(mapped[:1], 1)  # imports what it needs
    tracemalloc.start()
    try:
        medians = jitsort.median(mapped, 1)
        assert tracemalloc.get_traced_memory()[1] < mapped.nbytes // 10
    finally:
        tracemalloc.stop()
    assert_alike(medians, np.median(mapped, 1))


def test_a_record_array_stays_one(rng):
    records = np.rec.fromarrays([rng.permutation(9), rng.random(9)], names="id,score")
    for ours, theirs in calls(records, -1):
        assert_alike(ours, theirs)
    assert_same(jitsort.sort(records, order="score").score, np.sort(records.score))


def test_a_class_with_its_own_methods_is_asked():
    array = np.array([-3, 1, 3, -2]).view(ByMagnitude)
    assert_alike(jitsort.sort(array, stable=True), np.array([1, -2, -3, 3]).view(ByMagnitude))
    assert jitsort.argsort(array).tolist() == [1, 3, 0, 2]
    assert jitsort.sort(array, descending=True).tolist() == [-3, 3, -2, 1]


def test_a_class_may_take_over_numpys_functions_or_decline():
    keys = np.array([3.0, 1.0, 2.0])
    assert jitsort.sort(keys.view(Intercepting)) == "sort"
    assert jitsort.median(keys.view(Intercepting)) == "median"
    assert jitsort.sort(keys.view(Declining)).tolist() == [1, 2, 3]
    assert jitsort.sort(keys.view(Declining), descending=True).tolist() == [3, 2, 1]
    assert jitsort.median(keys.view(Declining)) == 2


@pytest.mark.parametrize("dtype", ["i4", "f8"])
@pytest.mark.parametrize("axis", [None, 0, -1])
def test_masked_arrays_give_numpys_results(rng, dtype, axis):
    array = np.ma.array(rng.permutation(30).reshape(5, 6), dtype, mask=rng.random((5, 6)) < 0.3)
    pairs = [(jitsort.sort(array, axis), np.sort(array, axis)),
             (jitsort.argsort(array, axis), np.argsort(array, axis, "stable")),
             (jitsort.partition(array, 2, axis), np.partition(array, 2, axis)),
             (jitsort.argpartition(array, 2, axis), np.argpartition(array, 2, axis)),
             (jitsort.median(array, axis), np.median(array, axis))]
    for ours, theirs in pairs:
        assert type(ours) is type(theirs) and ours.tolist() == theirs.tolist()


@pytest.mark.parametrize("hard_mask", [False, True])
def test_masked_items_go_last_descending_and_move_in_place(hard_mask):
    array = np.ma.array([1, 9, np.nan, 3, 1], mask=[0, 1, 0, 0, 0], hard_mask=hard_mask)
    assert jitsort.argsort(array, descending=True).tolist() == [3, 0, 4, 2, 1]
    assert jitsort.sort(array, descending=True, inplace=True) is array
    assert_same(array.data, np.array([3, 1, 1, np.nan, 9]))
    assert array.mask.tolist() == [False] * 4 + [True]


def test_calls_that_numpy_lacks_give_plain_arrays(rng):
    array = labelled(items(rng, np.dtype("f4"), (9,)))
    assert type(jitsort.top_k(array, 2).values) is np.ndarray
    assert type(jitsort.sort_segments(array, [0, 9])) is np.ndarray


@pytest.mark.parametrize("wrap", [np.asarray, np.matrix])
def test_a_masked_array_is_flattened_descending(wrap):
    array = np.ma.array(wrap([[1, 9], [2, 3]]), mask=[[0, 1], [0, 0]])
    for result in (jitsort.sort(array, None, descending=True),
                   jitsort.partition(array, range(4), None, descending=True)):
        assert result.shape == array.flatten().shape
        assert np.ravel(result.filled(0)).tolist() == [3, 2, 1, 0]
    jitsort.sort(array, None, descending=True, inplace=True)
    assert array.filled(0).tolist() == [[3, 2], [1, 0]]


def test_a_class_with_its_own_flat_is_flattened_descending():
    class WithUnits(Labelled):
        """As astropy's Quantity."""
        flat = property(lambda self: iter(np.asarray(self).flat))

        def __array_function__(self, *arguments):
            return super().__array_function__(*arguments)

    array = labelled(np.array([[1, 9], [2, 3]])).view(WithUnits)
    result = jitsort.sort(array, None, descending=True)
    assert (type(result), result.label, result.tolist()) == (WithUnits, "metres", [9, 3, 2, 1])


def test_a_read_only_mask_leaves_the_items_as_they_were():
    array = np.ma.array([[3, 2, 1]] * 2, mask=np.broadcast_to([True, False, False], (2, 3)))
    with pytest.raises(ValueError, match="read-only"):
        jitsort.sort(array, inplace=True)
    assert array.data.tolist() == [[3, 2, 1]] * 2
