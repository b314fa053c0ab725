"""Sorts of strings, and of records that have some, as tables."""
from typing import Any

import numpy as np

from . import _columns, _native
from ._arguments import Request
from ._arrays import Array, axis_index, deliver, from_rows
from ._records import as_bytes, deciding_names


def takes(dtype: "np.dtype[Any]", request: Request) -> bool:
    """A sort is a partition too, and sooner done than NumPy's. Records have a partition."""
    return _has_text(dtype) and (request.positions is None or dtype.names is None)


def _has_text(dtype: "np.dtype[Any]") -> bool:
    if dtype.names is None:
        return dtype.kind in "SUTO"
    return dtype.kind == "V" and any(_has_text(dtype[name]) for name in dtype.names)


def arranged(array: Array, request: Request, inplace: bool) -> Array | None:
    """Return None, with nothing moved, if NumPy must sort."""
    if (order := _order_of_rows(_lines(array, request), request)) is None:
        return None
    items = as_bytes(array) if array.dtype.names else array
    lines = _lines(items, request)
    moved = lines.take(order) if lines.ndim == 1 else np.take_along_axis(lines, order, -1)
    result = deliver(moved, items, items, request.axis, inplace)
    return result.view(array.dtype) if array.dtype.names else result


def ordered(array: Array, request: Request) -> Array | None:
    order = _order_of_rows(_lines(array, request), request)
    return None if order is None else from_rows(order, request.axis)


def _lines(array: Array, request: Request) -> Array:
    if request.axis is None:
        return array.reshape(-1)
    return array.swapaxes(axis_index(request.axis, array.ndim), -1)


def _order_of_rows(lines: Array, request: Request) -> Array | None:
    table = _native.new_table()
    flags = _columns.DESCENDING if request.descending else 0
    try:
        if lines.dtype.names is None and request.order is None:
            _columns.add(table, lines.reshape(-1), flags)
        elif names := deciding_names(lines.dtype, request.order):
            _columns.add_fields(table, lines.reshape(-1), names, flags)
        else:
            return None
    except _columns.NoColumn:
        return None
    if request.positions is not None and lines.size:
        _native.has_positions(request.positions, lines.shape[-1])
    return _columns.order_of(table, lines.shape, request.threads)
