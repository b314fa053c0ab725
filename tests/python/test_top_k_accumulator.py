import copy
import pickle
import sys
import threading
import tracemalloc
from concurrent.futures import ThreadPoolExecutor

import jitsort
import numpy as np
import pytest
from arrays import DTYPES, layouts, values


def first_indices(keys, k, descending):
    """By Python's own stable sort, with NaN and NaT last."""
    known = keys == keys
    items = (keys.view(np.int64) if keys.dtype.kind in "mM" else keys).tolist()
    order = sorted(np.flatnonzero(known), key=items.__getitem__, reverse=descending)
    return [*order, *np.flatnonzero(~known)][:k]


def assert_holds_the_first(accumulator, keys):
    found, indices = accumulator.result()
    assert indices.dtype == np.intp and found.dtype == keys.dtype
    assert indices.tolist() == first_indices(keys, accumulator.k, accumulator.descending)
    assert found.tobytes() == keys[indices].tobytes()


@pytest.mark.parametrize("dtype", [*DTYPES, np.dtype("M8[s]"), np.dtype("m8[ns]")], ids=str)
@pytest.mark.parametrize("descending", [False, True])
def test_chunks_in_any_order_and_through_pickles_give_the_top_k(rng, dtype, descending):
    is_time = dtype.kind in "mM"
    for n, k in [(0, 3), (5, 0), (7, 9), (300, 1), (3000, 40)]:
        keys = values(rng, np.dtype(np.int64) if is_time else dtype, n).view(dtype)
        bounds = [0, *np.sort(rng.integers(0, n + 1, 6)), n]
        one, other = (jitsort.TopKAccumulator(k + more, dtype, descending=descending)
                      for more in (0, 2))
        for i in rng.permutation(len(bounds) - 1):
            (one, other)[i % 2].add(keys[bounds[i]:bounds[i + 1]], bounds[i])
        one = pickle.loads(pickle.dumps(one))
        one.merge(other)
        assert_holds_the_first(one, keys)
        one.add(keys)
        assert_holds_the_first(one, np.concatenate([keys, keys]))


def test_a_chunk_of_any_layout_is_flattened(rng):
    keys = rng.random((6, 7), np.float32)
    for chunk in layouts(rng, keys):
        accumulator = jitsort.TopKAccumulator(5, ">f4")
        accumulator.add(chunk)
        accumulator.add(np.float32(2))
        accumulator.add([])
        assert_holds_the_first(accumulator, np.append(keys, np.float32(2)))


def test_all_true_bytes_tie():
    accumulator = jitsort.TopKAccumulator(2, bool)
    accumulator.add(np.array([0, 1, 1, 7], np.uint8).view(bool))
    assert accumulator.result().indices.tolist() == [1, 2]


def test_a_copy_goes_its_own_way():
    first = jitsort.TopKAccumulator(2, np.int64)
    first.add([4, 6], 2**40)
    second = copy.copy(first)
    second.add([5])
    assert first.result().values.tolist() == [6, 4]
    assert second.result().indices.tolist() == [2**40 + 1, 2**40 + 2]


def test_threads_share_one(rng):
    keys = rng.integers(0, 1000, (200, 500))
    shared = jitsort.TopKAccumulator(30, keys.dtype)

    def add_or_merge(row):
        target = shared if row % 2 else jitsort.TopKAccumulator(30, keys.dtype)
        target.add(keys[row], row * keys.shape[1])
        return shared.result() if row % 2 else shared.merge(target)

    with ThreadPoolExecutor(4) as pool:
        list(pool.map(add_or_merge, range(len(keys))))
    assert_holds_the_first(shared, keys.ravel())


def test_two_that_merge_each_other_finish():
    pair = [jitsort.TopKAccumulator(1, float), jitsort.TopKAccumulator(1, float)]
    pair[0].add([3.0])
    threads = [threading.Thread(target=lambda a, b: [a.merge(b) for _ in range(300)], args=both,
                                daemon=True) for both in (pair, pair[::-1])]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join(60)
        assert not thread.is_alive()
    assert pair[1].result().values.tolist() == [3.0]


def test_a_contiguous_chunk_is_not_copied():
    chunk = np.zeros((1000, 1000), np.float32)
    accumulator = jitsort.TopKAccumulator(3, np.float32)
    tracemalloc.start()
    accumulator.add(chunk)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < chunk.nbytes / 100


def test_bad_arguments_leave_it_as_it_was():
    make = jitsort.TopKAccumulator
    accumulator = make(2, np.int64)
    accumulator.add([5, 9, 7])
    for error, cause, call in [
        (ValueError, "must not be negative", lambda: make(-1, float)),
        (ValueError, "cannot fit in memory", lambda: make(2**62, float)),
        (TypeError, "cannot sort dtype complex128", lambda: make(1, complex)),
        (TypeError, "has dtype float64", lambda: accumulator.add([10.5])),
        (TypeError, "mask", lambda: accumulator.add(np.ma.array([10], mask=[True]))),
        (ValueError, "out of bounds", lambda: accumulator.add([10], -1)),
        (ValueError, "out of bounds", lambda: accumulator.add([10, 11], sys.maxsize)),
        (TypeError, "add takes arrays", lambda: accumulator.merge([10])),
        (ValueError, "itself", lambda: accumulator.merge(accumulator)),
        (ValueError, "cannot take in", lambda: accumulator.merge(make(1, np.int64))),
        (ValueError, "cannot take in", lambda: accumulator.merge(make(2, np.uint64))),
        (ValueError, "cannot take in", lambda: accumulator.merge(make(2, int, descending=False))),
    ]:
        with pytest.raises(error, match=cause):
            call()
    accumulator.add([8])
    assert_holds_the_first(accumulator, np.array([5, 9, 7, 8]))
