"""The axes that a median or quantile reduces, brought into lines: by a view, or block by block."""
import itertools
import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from ._arguments import Integers, integers_in, thread_count
from ._arrays import Array, axis_index, to_rows

Axes = tuple[int, ...] | None  # None is all of them
Place = tuple[Any, ...]  # an index of slices

# The second cache holds a block, and its work dwarfs that of the Python round it.
_BLOCK_BYTES = 1 << 19


def axes_in(axis: Integers | None, ndim: int) -> Axes:
    if axis is None:
        return None
    if type(axis) is int:
        return (axis % ndim if -ndim <= axis < ndim else axis_index(axis, ndim),)
    axes = tuple(axis_index(each, ndim) for each in integers_in(axis, "axis"))
    if len(set(axes)) != len(axes):
        raise ValueError(f"an axis is repeated in {axes}")
    return axes


def reduced_shape(array: Array, axes: Axes) -> tuple[int, ...]:
    if axes is None:
        return ()
    shape: tuple[int, ...] = array.shape
    if len(axes) == 1:
        return shape[:axes[0]] + shape[axes[0] + 1:]
    return tuple(n for index, n in enumerate(shape) if index not in axes)


def kept_shape(array: Array, axes: Axes) -> tuple[int, ...]:
    """Return the shape of the result under `keepdims`."""
    return tuple(1 if axes is None or index in axes else n for index, n in enumerate(array.shape))


def line_length(array: Array, axes: Axes) -> int:
    return array.size if axes is None else math.prod(array.shape[index] for index in axes)


def joined(array: Array, axes: Axes) -> tuple[Array, int] | None:
    """Return a view that has `axes` as one, with their items in any order, and that axis."""
    if axes is None:
        if array.ndim == 1:
            return array, 0
        if array.flags.forc:
            return array.ravel("K"), 0
    elif len(axes) == 1:
        return array, axes[0]
    view, kept = _in_memory_order(array, axes)
    steps = [step for step in zip(view.shape[kept:], view.strides[kept:]) if step[0] != 1]
    if any(outer != n * inner for (_, outer), (n, inner) in itertools.pairwise(steps)):
        return None
    return view.reshape(*view.shape[:kept], -1), kept


def rows_of(array: Array, axes: Axes) -> Array:
    """Return `to_rows` of all of `axes`, with their items in any order."""
    view, kept = _in_memory_order(array, axes)
    return to_rows(view, None).reshape(*view.shape[:kept], -1)


def rows_in_order(array: Array, axes: Axes) -> Array:
    """Return `to_rows` of all of `axes`, with their items in C order."""
    return to_rows(with_axes_last(array, axes), None).reshape(*reduced_shape(array, axes), -1)


def with_axes_last(array: Array, axes: Axes) -> Array:
    kept, reduced = _split(array, axes)
    return array.transpose(kept + reduced)


def flat_pieces(array: Array, first: int = 0) -> Iterator[tuple[int, Array]]:
    """Yield views of about a block each, in C order, with the flat index at which each starts."""
    if array.nbytes <= _BLOCK_BYTES:
        yield first, array
        return
    inner = array.size // len(array)
    rows = _BLOCK_BYTES // (inner * array.itemsize)
    for row in range(0, len(array), rows or 1):
        yield from flat_pieces(array[row:row + rows] if rows else array[row], first + row * inner)


def blocks(array: Array, axes: Axes, threads: int) -> Iterator[tuple[Place, Place]]:
    """Yield where each block of whole lines lies in the array, and where in the result."""
    kept, _ = _split(array, axes)
    lines = thread_count(threads) * _BLOCK_BYTES // (line_length(array, axes) * array.itemsize)
    cuts = [[slice(None)]] * array.ndim
    for index in sorted(kept, key=lambda index: abs(array.strides[index])):
        n = array.shape[index]
        step = max(min(n, lines), 1)
        cuts[index] = [slice(first, first + step) for first in range(0, n, step)]
        lines //= n
    for place in itertools.product(*cuts):
        yield (*place, ...), tuple(place[index] for index in kept)


def gathered(block: Array, axes: Axes) -> tuple[Array, int]:
    """Return what `joined` does, in a copy that the library can read."""
    view, kept = _in_memory_order(block, axes)
    shape, native = view.shape[:kept], block.dtype.newbyteorder("=")
    if line_length(block, axes) >= math.prod(shape):
        return view.astype(native, order="C").reshape(*shape, -1), kept
    # NumPy copies short rows slowly, so short lines become columns.
    columns = np.moveaxis(view, range(kept), range(-kept, 0))
    return columns.astype(native, order="C").reshape(-1, *shape), 0


def _split(array: Array, axes: Axes) -> tuple[list[int], list[int]]:
    """Return the axes that are kept, and those that are reduced."""
    reduced = list(range(array.ndim)) if axes is None else sorted(axes)
    return [index for index in range(array.ndim) if index not in reduced], reduced


def _in_memory_order(array: Array, axes: Axes) -> tuple[Array, int]:
    """Return a view with `axes` last, forwards and by falling stride, and the count of others."""
    kept, reduced = _split(array, axes)
    strides = array.strides
    if backwards := tuple(index for index in reduced if strides[index] < 0):
        array = np.flip(array, backwards)
    reduced.sort(key=lambda index: -abs(strides[index]))
    return array.transpose(kept + reduced), len(kept)
