import operator
from collections.abc import Iterable
from typing import Any, Literal, NamedTuple, SupportsIndex, overload

import numpy as np

from . import _native
from ._arrays import (BOOL_CODE, INDEX, Array, ArrayLike, Key, NDArray, as_array, axis_index,
                      deliver, from_rows, prepare, to_rows, type_code, zeros_and_ones)


class TopK(NamedTuple):
    values: Array
    indices: NDArray[np.intp]


_FLOAT32, _FLOAT64 = np.dtype(np.float32), np.dtype(np.float64)


@overload
def partition(a: NDArray[Key], kth: SupportsIndex | Iterable[SupportsIndex],
              axis: SupportsIndex | None = -1, *, descending: bool = False,
              inplace: bool = False) -> NDArray[Key]:
    ...


@overload
def partition(a: ArrayLike, kth: SupportsIndex | Iterable[SupportsIndex],
              axis: SupportsIndex | None = -1, *, descending: bool = False,
              inplace: bool = False) -> Array:
    ...


def partition(a: ArrayLike, kth: SupportsIndex | Iterable[SupportsIndex],
              axis: SupportsIndex | None = -1, *, descending: bool = False,
              inplace: bool = False) -> Array:
    """Put at each position in `kth` the item that a sort would, as `numpy.partition`.

    Items that sort earlier come before it and the others after it, in any order.
    """
    array, rows, code = prepare(a, axis, inplace, not inplace)
    positions = [kth] if type(kth) is int else _integers(kth, "kth")
    if rows.size != 0:
        n = rows.shape[-1]
        for position in positions:
            if not -n <= position < n:
                raise ValueError(f"kth is {position}, out of bounds for {n} items")
        _native.partition(rows, code, positions, descending)
    return deliver(rows, a, array, axis, inplace)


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


def median(a: ArrayLike, axis: SupportsIndex | Iterable[SupportsIndex] | None = None, *,
           keepdims: bool = False, threads: int = 1) -> Any:
    """Return the median over `axis`, by default over all items, as `numpy.median`.

    That is the mean of the two middle items if there are two, a float64 for integers, and NaN
    where any item is.
    """
    array = as_array(a)
    dtype = array.dtype
    code = type_code(dtype)
    if dtype.char == "e":  # NumPy takes the mean of two float16 in float32
        return median(array.astype(np.float32), axis, keepdims=keepdims,
                      threads=threads).astype(np.float16)
    axes = None if axis is None else _axes(axis, array.ndim)
    if array.size == 0:
        return np.median(array, axes, keepdims=keepdims)
    rows = to_rows(array, None) if axes is None else _join_last(array, axes)
    if code is BOOL_CODE and _native.has_byte_above_one(rows):
        rows = zeros_and_ones(rows)
    medians = np.empty(rows.shape[:-1], _FLOAT32 if dtype.char == "f" else _FLOAT64)
    _native.median(rows, code, medians, threads)
    if keepdims:
        return np.expand_dims(medians, tuple(range(array.ndim)) if axes is None else axes)
    return medians if medians.ndim else medians[()]


def _integers(one_or_many: Any, name: str) -> list[int]:
    try:
        return [operator.index(item) for item in
                (one_or_many if np.iterable(one_or_many) else [one_or_many])]
    except TypeError:
        raise TypeError(f"{name} must be an integer or a sequence of integers") from None


def _axes(axis: SupportsIndex | Iterable[SupportsIndex], ndim: int) -> tuple[int, ...]:
    if type(axis) is int:
        return (axis_index(axis, ndim),)
    axes = tuple(axis_index(each, ndim) for each in _integers(axis, "axis"))
    if len(set(axes)) != len(axes):
        raise ValueError(f"an axis is repeated in {axes}")
    return axes


def _join_last(array: Array, axes: tuple[int, ...]) -> Array:
    """Return rows that each hold all of `axes`, with the other axes in their order."""
    if axes == (array.ndim - 1,):
        return to_rows(array, -1)
    kept = [index for index in range(array.ndim) if index not in axes]
    items = to_rows(array.transpose(kept + list(axes)), None)
    return items.reshape([array.shape[index] for index in kept] + [-1])
