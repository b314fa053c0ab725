"""Objects that lend their memory through DLPack or the buffer protocol."""
import array
import ctypes
import gc
import subprocess
import sys
import tracemalloc
import weakref
from pathlib import Path

import jitsort
import numpy as np
import pytest
from arrays import DTYPES, assert_same, values
from tensors import IS_COPY, READ_ONLY, OldTensor, Tensor

both_versions = pytest.mark.parametrize("producer", [Tensor, OldTensor])


@both_versions
@pytest.mark.parametrize("dtype", [*DTYPES, np.dtype("c8"), np.dtype("c16")], ids=str)
@pytest.mark.filterwarnings("ignore::RuntimeWarning")
def test_a_tensor_gives_what_its_array_would(rng, producer, dtype):
    whole = values(rng, np.dtype("f4") if dtype.kind == "c" else dtype, (6, 8)).astype(dtype)
    for keys in (whole, whole.T, whole[::-2, 1:], whole[0], whole[:0], whole[0, 0, ...]):
        tensor = producer(keys)
        assert_same(jitsort.sort(tensor, None), np.sort(keys, None))
        assert_same(jitsort.argsort(tensor), np.argsort(keys, kind="stable"))
        if keys.size > 1:
            assert_same(jitsort.partition(tensor, 2)[..., 2], np.sort(keys)[..., 2])
            assert_same(jitsort.median(tensor, 0), np.median(keys, 0))


@both_versions
def test_a_tensor_changes_in_place(rng, producer):
    keys, carried = rng.random((4, 50)).T, np.arange(200).reshape(50, 4)
    expected = np.take_along_axis(carried, np.argsort(keys), -1)
    tensors = producer(keys), producer(carried)
    assert jitsort.sort_segments(tensors[0], [0, 4], tensors[1], inplace=True) == tensors
    assert_same(carried, expected)
    expected = np.sort(keys, 0)
    assert jitsort.sort(tensors[0], 0, inplace=True) is tensors[0]
    assert_same(keys, expected)


@pytest.mark.parametrize("lend", [Tensor, OldTensor, memoryview,
                                  lambda keys: Tensor(keys.view("u2"), code=4)])
def test_nothing_is_copied_on_the_way_in(rng, lend):
    keys = rng.random(250_000)
    tensor = lend(keys)
    jitsort.sort(lend(keys[:9]), inplace=True)  # imports what it needs
    tracemalloc.start()
    try:
        indices = jitsort.argsort(tensor)
        jitsort.sort(tensor, inplace=True)
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert indices.nbytes <= peak < indices.nbytes + keys.nbytes // 10


def test_the_memory_is_held_for_the_call_and_no_longer():
    class Fresh:
        """Its capsule is all that refers to the items."""

        def __dlpack__(self, **options):
            keys = np.arange(100_000.0, 0, -1)
            exported.append(weakref.ref(keys))
            return keys.__dlpack__(**options)

    exported = []
    assert_same(jitsort.sort(Fresh()), np.arange(1.0, 100_001))
    gc.collect()
    assert exported and all(each() is None for each in exported)


def test_bfloat16_needs_no_other_package():
    program = """
import sys
sys.modules["ml_dtypes"] = None
import jitsort, numpy as np
from tensors import Tensor
bits = (np.array([2.5, np.nan, -1, 0.5], "f4").view("u4") >> 16).astype("u2")
tensor = Tensor(bits, code=4)
print(jitsort.sort(tensor).dtype, *jitsort.sort(tensor), *jitsort.argsort(tensor))
print(jitsort.median(Tensor(bits[2:], code=4)), jitsort.argpartition(tensor, 0, None)[0])
jitsort.sort(Tensor(bits[::-1], code=4), descending=True, inplace=True)
print(*(bits.astype("u4") << 16).view("f4"))
"""
    output = subprocess.check_output([sys.executable, "-c", program], cwd=Path(__file__).parent)
    assert output.decode().splitlines() == ["float32 -1.0 0.5 2.5 nan 2 3 0 1", "-0.25 2",
                                            "nan -1.0 0.5 2.5"]


@pytest.mark.parametrize("options, error, cause", [
    ({"device": 2}, BufferError, "move it to the CPU"),
    ({"major": 2}, BufferError, "DLPack 2"),
    ({"lanes": 4}, TypeError, "4 x 64 bits"),
    ({"code": 3}, TypeError, "type 3"),
])
@pytest.mark.parametrize("inplace", [False, True])
def test_a_tensor_that_cannot_be_read_is_refused(options, error, cause, inplace):
    with pytest.raises(error, match=cause):
        jitsort.sort(Tensor(np.zeros(3), **options), inplace=inplace)


def test_what_cannot_change_is_only_read():
    class Immutable(OldTensor):
        def __array__(self, dtype=None, copy=None):
            return np.broadcast_to(self.array, self.array.shape)

    keys = np.array([3, 1, 2])
    for tensor in (Tensor(keys, flags=READ_ONLY), Tensor(keys, flags=IS_COPY), Immutable(keys),
                   memoryview(keys).toreadonly()):
        assert jitsort.sort(tensor).tolist() == [1, 2, 3]
        with pytest.raises(ValueError, match="read-only"):
            jitsort.sort(tensor, inplace=True)
    assert keys.tolist() == [3, 1, 2]


def test_an_object_whose_export_fails_or_misleads_goes_in_as_numpy_takes_it():
    class OnDevice(Tensor):
        def __array__(self, dtype=None, copy=None):
            return -self.array

    class Negated(OnDevice):
        def is_neg(self):
            return True

    for tensor in (OnDevice(np.array([1, 2]), device=2), Negated(np.array([1, 2]))):
        assert jitsort.sort(tensor).tolist() == [-2, -1]


@pytest.mark.parametrize("buffer", [bytearray([3, 1, 2]), array.array("d", [3, 1, 2]),
                                    (ctypes.c_int32 * 3)(3, 1, 2),
                                    memoryview(bytearray([3, 0, 1, 0, 2]))[::2]], ids=type)
def test_a_buffer_is_read_or_changed(buffer):
    assert jitsort.argsort(buffer).tolist() == [1, 2, 0]
    assert jitsort.sort(buffer, inplace=True) is buffer
    assert list(buffer) == [1, 2, 3]


@pytest.mark.parametrize("lend", [lambda keys: Tensor(keys, flags=READ_ONLY), OldTensor,
                                  lambda keys: memoryview(keys).toreadonly()])
@pytest.mark.parametrize("dtype, first", [("f8", 0), ("c8", 0), ("c8", np.nan)])
@pytest.mark.filterwarnings("ignore::RuntimeWarning")
def test_a_median_overwrites_nothing_that_may_be_read_only(rng, lend, dtype, first):
    keys = rng.random(200_000).astype(dtype)
    keys[0] = first
    before = keys.copy()
    assert_same(jitsort.median(lend(keys), overwrite_input=True), np.median(before))
    assert_same(keys, before)
