"""Where in its line the lower middle item of a stable sort lies, or else a NaN."""
import numpy as np

from . import _native
from ._arrays import BOOL_CODE, INDEX, LAST, Array, has_byte_above_one, is_readable, number_code
from ._estimator import METHODS
from ._reductions import (Axes, blocks, flat_pieces, joined, line_length, reduced_shape,
                          rows_in_order, with_axes_last)
from ._sorting import argsort

# A selection with indices takes 16 bytes and more for each item of a line.
_FEWEST_TO_SEARCH = 1 << 18


def along(array: Array, axes: Axes, has_nans: bool, threads: int) -> Array:
    """Over several axes, an index counts their items in C order."""
    if array.size == 0:
        return np.empty(reduced_shape(array, axes), INDEX)
    if line_length(array, axes) >= _FEWEST_TO_SEARCH and _code_for_selection(array) is not None:
        return _by_search(array, axes)
    if axes is not None and len(axes) == 1 and (code := _code_for_selection(array)) is not None:
        return _by_selection(array, code, axes[0], has_nans, threads)
    indices = np.empty(reduced_shape(array, axes), INDEX)
    for source, target in blocks(array, axes, threads):
        rows = rows_in_order(array[source], axes)
        code = _code_for_selection(rows)
        indices[target] = (_by_sorting(rows, has_nans, threads) if code is None
                           else _by_selection(rows, code, LAST, has_nans, threads))
    return indices


def _code_for_selection(array: Array) -> int | None:
    code = number_code(array.dtype) if is_readable(array) else None
    return None if code is BOOL_CODE and has_byte_above_one(array) else code


def _by_selection(lines: Array, code: int, axis: int, has_nans: bool, threads: int) -> Array:
    n, shape = lines.shape[axis], reduced_shape(lines, (axis % lines.ndim,))
    middles = np.empty(shape, INDEX)
    _native.select_ranks(lines, code, axis, (n - 1) // 2, 1, None, middles, False, threads)
    if has_nans:
        last_items, lasts = np.empty(shape, lines.dtype), np.empty(shape, INDEX)
        _native.select_ranks(lines, code, axis, n - 1, 1, last_items, lasts, False, threads)
        np.copyto(middles, lasts, where=np.isnan(last_items))
    return middles


def _by_search(array: Array, axes: Axes) -> Array:
    """Finds the key first, and then counts its copies. Neither needs memory for a whole line."""
    lines = with_axes_last(array, axes)
    indices = np.empty(reduced_shape(array, axes), INDEX)
    for place in np.ndindex(indices.shape):
        indices[place] = _search(lines[place])
    return indices


def _search(line: Array) -> int:
    items, axis = joined(line, None) or (line.flatten(), 0)
    code = number_code(line.dtype) or 0
    key = np.empty(1, line.dtype)
    _native.quantiles(items, code, axis, 0.5, METHODS["lower"], False, key, code, 1)
    if key[0] != key[0]:
        return max(first + int(nans[-1]) for first, piece in flat_pieces(line)
                   if (nans := np.flatnonzero(piece != piece)).size)
    to_skip = (line.size - 1) // 2 - sum(np.count_nonzero(piece < key)
                                         for _, piece in flat_pieces(line))
    for first, piece in flat_pieces(line):
        copies = np.flatnonzero(piece == key)
        if to_skip < copies.size:
            return first + int(copies[to_skip])
        to_skip -= copies.size
    raise RuntimeError("the array has changed during the call")


def _by_sorting(rows: Array, has_nans: bool, threads: int) -> Array:
    order = argsort(rows, threads=threads)
    middles = order[..., (rows.shape[-1] - 1) // 2]
    if not has_nans:
        return middles
    last_items = np.take_along_axis(rows, order[..., -1:], -1)[..., 0]
    return np.where(np.isnan(last_items), order[..., -1], middles)
