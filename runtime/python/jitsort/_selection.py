import operator
from typing import Any, Literal, NamedTuple, SupportsIndex, overload

import numpy as np

from . import _native
from ._arguments import (INTROSELECT, Fields, Integers, Positions, Request, check_select_kind,
                         positions_in, thread_count)
from ._arrays import (BOOL_CODE, INDEX, LAST, Array, ArrayLike, Key, NDArray, are_rows,
                      as_any_array, as_array, as_keys, code_of_rows, deliver, from_rows,
                      has_byte_above_one, number_code, plain_code, to_lines, to_rows,
                      zeros_and_ones)
from ._sorting import argsort, sort

# Up to these lengths, on an AMD Zen 3, to sort lines where they lie beats selecting in a copy. That
# copy costs more if it must transpose them.
_LONGEST_SORTED_ROW = 48
_LONGEST_SORTED_COLUMN = 256

# With fewer, a flat copy is no larger than the pieces and the accumulator.
_FEWEST_FOR_EACH_KEPT = 1 << 12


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
    positions = (kth,) if type(kth) is int else positions_in(kth)
    array: Any = a
    if order is None and (code := code_of_rows(a, axis, inplace)) is not None:
        rows: Array = array if inplace else array.copy()
        _native.partition(rows, code, positions, descending, threads or thread_count(threads))
        return rows
    array = as_any_array(a, inplace)
    if order is not None or (code := plain_code(array)) is None:
        from . import _routes
        return _routes.arranged(
            a, array, Request(positions, axis, kind, order, descending, threads), inplace)
    if _is_better_sorted(array, axis, positions):
        result = sort(array, axis, descending=descending, inplace=inplace, threads=threads)
        return a if inplace else result  # type: ignore[return-value]
    rows = to_rows(array, axis, not inplace)
    _native.partition(rows, code, positions, descending, threads or thread_count(threads))
    return deliver(rows, a, array, axis, inplace)


def argpartition(a: ArrayLike, kth: Integers, axis: SupportsIndex | None = -1,
                 kind: str = INTROSELECT, order: Fields = None, *, descending: bool = False,
                 threads: int = 1) -> NDArray[np.intp]:
    """Return indices that partition `a` at each position in `kth`, as `numpy.argpartition`."""
    if kind != INTROSELECT:
        check_select_kind(kind)
    positions = (kth,) if type(kth) is int else positions_in(kth)
    rows: Any = a
    if order is None and (code := code_of_rows(a, axis)) is not None:
        axis = LAST
    else:
        array = as_keys(a)
        if order is not None or (code := plain_code(array)) is None:
            from . import _routes
            return _routes.ordered(array,
                                   Request(positions, axis, kind, order, descending, threads))
        if _is_better_sorted(array, axis, positions):
            return argsort(array, axis, descending=descending, threads=threads)
        rows = to_rows(array, axis)
    if code is BOOL_CODE and _native.has_byte_above_one(rows):
        rows = zeros_and_ones(rows)
    indices = np.empty(rows.shape, INDEX)
    _native.argpartition(rows, code, positions, indices, descending,
                         threads or thread_count(threads))
    return from_rows(indices, axis)


def _is_better_sorted(array: Array, axis: SupportsIndex | None, positions: Positions) -> bool:
    """A sort is a partition at every position, and needs no contiguous rows."""
    if axis is None or are_rows(array, axis):
        return False
    index = operator.index(axis)
    n, step = array.shape[index], abs(array.strides[index])
    are_columns = any(count > 1 and 0 < abs(stride) < step
                      for count, stride in zip(array.shape, array.strides))
    return (n <= (_LONGEST_SORTED_COLUMN if are_columns else _LONGEST_SORTED_ROW)
            and _native.has_positions(positions, n))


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
    array: Any = a
    lines, index = array, LAST
    if (code := code_of_rows(a, axis)) is None:
        array = as_array(a)
        if (code := number_code(array.dtype)) is None:
            from . import _times
            best = _times.top_k(array, k, axis, descending, threads)
            return best if return_indices else best.values
        if (axis is None and return_indices and code is not BOOL_CODE
                and not array.flags.c_contiguous
                and 0 <= operator.index(k) * _FEWEST_FOR_EACH_KEPT < array.size):
            from . import _accumulator
            return _accumulator.top_k_in_pieces(array, k, descending, threads)
        if (axis is None and not return_indices and code is not BOOL_CODE
                and array.flags.f_contiguous):
            array = array.T  # the order of the items matters only to trues, whose bytes may differ
        lines, index = to_lines(array, axis)
    shape = list(lines.shape)
    count = operator.index(k)
    if not 0 <= count <= shape[index]:
        raise ValueError(f"k is {count}, out of bounds for {shape[index]} items")
    shape[index] = count
    values = np.empty(shape, lines.dtype)
    indices = np.empty(shape, INDEX) if return_indices else None
    if code is BOOL_CODE and has_byte_above_one(lines):
        order = np.empty(shape, INDEX) if indices is None else indices
        _native.select_ranks(zeros_and_ones(lines), code, index, 0, count, None, order, descending,
                             threads)
        values[...] = np.take_along_axis(lines, order, index)
    else:
        _native.select_ranks(lines, code, index, 0, count, values, indices, descending, threads)
    if lines is not array:
        values = values.astype(array.dtype, copy=False)
    if indices is None:
        return values
    # A named tuple's own constructor would take a sixth of a short call.
    return tuple.__new__(TopK, (values, indices))
