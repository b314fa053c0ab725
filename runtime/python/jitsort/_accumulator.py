"""The top k of data that never lies in one array."""
import operator
import sys
import threading
from typing import Any, SupportsIndex

import numpy as np

from . import _native
from ._arguments import thread_count
from ._arrays import (BOOL_CODE, INDEX, Array, ArrayLike, DTypeLike, as_array, number_code, to_rows,
                      unsupported, zeros_and_ones)
from ._reductions import flat_pieces
from ._selection import TopK

# What is kept, its indices, and the index that the next chunk starts at.
_Contents = tuple[Array, Array, int]


class TopKAccumulator:
    """Keeps the `k` largest of all the items that it is given, or the smallest, with their indices.

    The result is that of `top_k` on the chunks joined, in whatever order they come. Memory is in
    proportion to `k`. Threads may share an accumulator, and it can be pickled and copied.
    """

    def __init__(self, k: SupportsIndex, dtype: DTypeLike, *, descending: bool = True) -> None:
        self._k = operator.index(k)
        if self._k < 0:
            raise ValueError(f"k is {self._k}; it must not be negative")
        given = np.dtype(dtype)
        self._dtype = given if given.isnative else given.newbyteorder("=")
        self._descending = bool(descending)
        self._key_dtype = np.dtype(np.int64) if given.kind in "mM" else self._dtype
        self._code = number_code(self._key_dtype)
        if self._code is None:
            raise unsupported(given)
        # Taking one from every time wraps NaT round to the end, where it is already if descending.
        self._shifts_times = given.kind in "mM" and not descending
        self._handle = _native.new_accumulator(self._k, self._code, self._descending)
        self._next_index = 0
        self._lock = threading.Lock()

    @property
    def k(self) -> int:
        return self._k

    @property
    def dtype(self) -> "np.dtype[Any]":
        return self._dtype

    @property
    def descending(self) -> bool:
        return self._descending

    def add(self, chunk: ArrayLike, first_index: SupportsIndex | None = None) -> None:
        """Add the items of `chunk`, flattened, with indices from `first_index` on.

        By default the indices go on from the highest so far.
        """
        given = None if first_index is None else operator.index(first_index)
        keys = self._keys_of(as_array(chunk))
        with self._lock:
            first = self._next_index if given is None else given
            if not 0 <= first <= sys.maxsize - keys.size:
                raise ValueError(f"{keys.size} indices from {first} on are out of bounds")
            if keys.size:
                _native.accumulate(self._handle, keys, first)
                self._next_index = max(self._next_index, first + keys.size)

    def merge(self, other: "TopKAccumulator") -> None:
        """Add the items of `other`. It has this dtype and order, and at least as large a `k`."""
        if not isinstance(other, TopKAccumulator):
            raise TypeError(f"cannot merge a {type(other).__name__}; add takes arrays")
        if other is self:
            raise ValueError("an accumulator cannot take in itself")
        if other.dtype != self.dtype or other.descending != self.descending or other.k < self.k:
            raise ValueError(f"{self!r} cannot take in {other!r}; that needs the same dtype and "
                             "order, and at least as large a k")
        # One lock at a time, so that two which merge each other cannot wait for ever.
        self._take_in(other._contents())

    def result(self) -> TopK:
        """Return the first `k` items so far in order, or all if fewer, and their indices."""
        keys, indices, _ = self._contents()
        return TopK((keys + 1 if self._shifts_times else keys).view(self._dtype), indices)

    def __repr__(self) -> str:
        return f"TopKAccumulator({self.k}, '{self.dtype}', descending={self.descending})"

    def __getstate__(self) -> tuple[int, "np.dtype[Any]", bool, _Contents]:
        return self.k, self.dtype, self.descending, self._contents()

    def __setstate__(self, state: tuple[int, "np.dtype[Any]", bool, _Contents]) -> None:
        k, dtype, descending, contents = state
        TopKAccumulator.__init__(self, k, dtype, descending=descending)
        self._take_in(contents)

    def _keys_of(self, chunk: Array) -> Array:
        if chunk.size == 0:
            return chunk
        items = to_rows(chunk, None)
        if items.dtype != self._dtype:
            raise TypeError(f"the chunk has dtype {chunk.dtype}, and the accumulator "
                            f"{self._dtype}; convert it with astype")
        if self._code is BOOL_CODE and _native.has_byte_above_one(items):
            return zeros_and_ones(items)
        keys = items.view(self._key_dtype)
        return keys - 1 if self._shifts_times else keys

    def _contents(self) -> _Contents:
        with self._lock:
            count = _native.accumulated(self._handle, None, None)
            keys, indices = np.empty(count, self._key_dtype), np.empty(count, INDEX)
            _native.accumulated(self._handle, keys, indices)
            return keys, indices, self._next_index

    def _take_in(self, contents: _Contents) -> None:
        keys, indices, next_index = contents
        if keys.shape != indices.shape:
            raise ValueError("the state of the accumulator is damaged")
        # Another machine's pickle may have another byte order, and rising indices are fastest.
        order = np.argsort(indices, kind="stable")
        keys, indices = keys[order].astype(self._key_dtype), indices[order].astype(INDEX)
        with self._lock:
            _native.accumulate_at(self._handle, keys, indices)
            self._next_index = max(self._next_index, next_index)


def top_k_in_pieces(array: Array, k: SupportsIndex, descending: bool, threads: int) -> TopK:
    """Return `top_k` of the flattened array, which is copied a piece at a time on one thread."""
    thread_count(threads)
    best = TopKAccumulator(k, array.dtype, descending=descending)
    for _, piece in flat_pieces(array):
        best.add(piece)
    values, indices = best.result()
    return TopK(values.astype(array.dtype, copy=False), indices)
