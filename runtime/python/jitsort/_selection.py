import operator
from typing import Literal, NamedTuple, SupportsIndex, overload

import numpy as np

from . import _native
from ._arguments import (INTROSELECT, Fields, Integers, Request, check_select_kind, positions_in,
                         thread_count)
from ._arrays import (BOOL_CODE, INDEX, Array, ArrayLike, Key, NDArray, as_any_array, as_keys,
                      deliver, from_rows, prepare, zeros_and_ones)


class TopK(NamedTuple):
    values: Array
    indices: NDArray[np.intp]


@overload
def partition(a: NDArray[Key], kth: Integers, axis: SupportsIndex | None = -1,
              kind: str = INTROSELECT, order: Fields = None, *, descending: bool = False,
              inplace: bool = False, threads: int = 1) -> NDArray[Key]:
    ...


@overload
def partition(a: ArrayLike, kth: Integers, axis: SupportsIndex | None = -1,
              kind: str = INTROSELECT, order: Fields = None, *, descending: bool = False,
              inplace: bool = False, threads: int = 1) -> Array:
    ...


def partition(a: ArrayLike, kth: Integers, axis: SupportsIndex | None = -1,
              kind: str = INTROSELECT, order: Fields = None, *, descending: bool = False,
              inplace: bool = False, threads: int = 1) -> Array:
    """Put at each position in `kth` the item that a sort would, as `numpy.partition`.

    Items that sort earlier come before it and the others after it, in any order.
    """
    if kind != INTROSELECT:
        check_select_kind(kind)
    array, rows, code = prepare(a, axis, inplace, not inplace, as_any_array)
    positions = (kth,) if type(kth) is int else positions_in(kth)
    if code is None or order is not None:
        from . import _routes
        return _routes.arranged(
            a, array, Request(positions, axis, kind, order, descending, threads), inplace)
    _native.partition(rows, code, positions, descending, threads or thread_count(threads))
    return deliver(rows, a, array, axis, inplace)


def argpartition(a: ArrayLike, kth: Integers, axis: SupportsIndex | None = -1,
                 kind: str = INTROSELECT, order: Fields = None, *, descending: bool = False,
                 threads: int = 1) -> NDArray[np.intp]:
    """Return indices that partition `a` at each position in `kth`, as `numpy.argpartition`."""
    if kind != INTROSELECT:
        check_select_kind(kind)
    array, rows, code = prepare(a, axis, False, False, as_keys)
    positions = (kth,) if type(kth) is int else positions_in(kth)
    if code is None or order is not None:
        from . import _routes
        return _routes.ordered(array, Request(positions, axis, kind, order, descending, threads))
    if code is BOOL_CODE and _native.has_byte_above_one(rows):
        rows = zeros_and_ones(rows)
    indices = np.empty(rows.shape, INDEX)
    _native.argpartition(rows, code, positions, indices, descending,
                         threads or thread_count(threads))
    return from_rows(indices, axis)


@overload
def top_k(a: ArrayLike, k: SupportsIndex, axis: SupportsIndex | None = -1, *,
          descending: bool = True, return_indices: Literal[True] = True,
          threads: int = 1) -> TopK:
    ...


@overload
def top_k(a: ArrayLike, k: SupportsIndex, axis: SupportsIndex | None = -1, *,
          descending: bool = True, return_indices: Literal[False], threads: int = 1) -> Array:
    ...


@overload
def top_k(a: ArrayLike, k: SupportsIndex, axis: SupportsIndex | None = -1, *,
          descending: bool = True, return_indices: bool, threads: int = 1) -> TopK | Array:
    ...


def top_k(a: ArrayLike, k: SupportsIndex, axis: SupportsIndex | None = -1, *,
          descending: bool = True, return_indices: bool = True, threads: int = 1) -> TopK | Array:
    """Return the first `k` items of a stable sort along `axis`, and their indices.

    By default those are the largest. `return_indices=False` gives the values alone, faster.
    """
    array, rows, code = prepare(a, axis)
    if code is None:
        from . import _times
        best = _times.top_k(array, k, axis, descending, threads)
        return best if return_indices else best.values
    shape = rows.shape
    count = operator.index(k)
    if not 0 <= count <= shape[-1]:
        raise ValueError(f"k is {count}, out of bounds for {shape[-1]} items")
    shape = shape[:-1] + (count,)
    values = np.empty(shape, rows.dtype)
    indices = np.empty(shape, INDEX) if return_indices else None
    if code is BOOL_CODE and _native.has_byte_above_one(rows):
        order = np.empty(shape, INDEX) if indices is None else indices
        _native.top_k(zeros_and_ones(rows), code, values, order, descending, threads)
        values = np.take_along_axis(rows, order, -1)
    else:
        _native.top_k(rows, code, values, indices, descending, threads)
    if rows is not array:
        values = from_rows(values, axis).astype(array.dtype, copy=False)
        indices = None if indices is None else from_rows(indices, axis)
    return values if indices is None else TopK(values, indices)
