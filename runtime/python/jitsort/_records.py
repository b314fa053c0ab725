"""Complex and structured items, whose fields the extension packs into integer keys."""
import functools
from collections.abc import Iterator
from typing import Any

import numpy as np

from . import _native
from ._arguments import Fields, Request
from ._arrays import INDEX, Array, deliver, from_rows, to_rows

# The offset, size and kind of a number in a record, and whether its bytes are swapped.
_Field = tuple[int, int, int, bool]

# Not float16, since within a record NumPy puts its NaNs first.
_SIZES = {"b": (1,), "u": (1, 2, 4, 8), "i": (1, 2, 4, 8), "f": (4, 8), "c": (8, 16), "m": (8,),
          "M": (8,)}


class _DoesNotPack(Exception):
    pass


def key_fields(dtype: "np.dtype[Any]", order: Fields) -> Array | None:
    """Return a table of the fields in the order in which they count, or None if NumPy must sort."""
    if dtype.hasobject or dtype.kind != ("c" if dtype.names is None else "V"):
        return None
    names = None
    if order is not None and (names := deciding_names(dtype, order)) is None:
        return None
    try:
        return _table(dtype, names)
    except TypeError:  # a field's title has no hash, so the cache cannot hold the dtype
        return _table.__wrapped__(dtype, names)


def deciding_names(dtype: "np.dtype[Any]", order: Fields) -> tuple[str, ...] | None:
    """Return the names in `order` and then the others, or None if `order` is in error."""
    first = [] if order is None else [order] if isinstance(order, str) else order
    # A number that has fields too is ordered as the number.
    if dtype.names is None or dtype.kind != "V" or not isinstance(first, (list, tuple)):
        return None
    names = (*first, *(name for name in dtype.names if name not in first))
    return names if len(names) == len(dtype.names) else None


@functools.lru_cache
def _table(dtype: "np.dtype[Any]", names: tuple[str, ...] | None) -> Array | None:
    try:
        fields = list(_fields(dtype, 0, names))
    except _DoesNotPack:
        return None
    return np.array(fields, np.int64) if fields else None


def _fields(dtype: "np.dtype[Any]", offset: int,
            names: tuple[str, ...] | None = None) -> Iterator[_Field]:
    kind, size = dtype.kind, dtype.itemsize
    if dtype.fields is not None:
        if kind != "V":  # a number that has fields too
            raise _DoesNotPack
        for name in names or dtype.names or ():
            yield from _fields(dtype[name], offset + dtype.fields[name][1])
    elif kind == "U":
        for start in range(offset, offset + size, 4):
            yield start, 4, ord("u"), not dtype.isnative
    elif kind == "S":  # as big-endian numbers
        for width in (8, 4, 2, 1):
            for start in range(offset, offset + size - width + 1, width):
                yield start, width, ord("u"), np.little_endian
            offset, size = offset + size - size % width, size % width
    elif size in _SIZES.get(kind, ()):
        yield offset, size, ord(kind), not dtype.isnative
    else:
        raise _DoesNotPack


def as_bytes(array: Array) -> Array:
    """Return a view that NumPy copies whole, padding too, and not field by field."""
    return array.view((np.void, array.itemsize))


def arranged(array: Array, fields: Array, request: Request, inplace: bool) -> Array:
    records = as_bytes(array)
    rows = to_rows(records, request.axis)
    moved = np.empty(rows.shape, rows.dtype)
    _native.order_records(rows, fields, request.positions, moved, None, request.descending,
                          request.threads)
    return deliver(moved, records, records, request.axis, inplace).view(array.dtype)


def ordered(array: Array, fields: Array, request: Request) -> Array:
    rows = to_rows(as_bytes(array), request.axis)
    indices = np.empty(rows.shape, INDEX)
    _native.order_records(rows, fields, request.positions, None, indices, request.descending,
                          request.threads)
    return from_rows(indices, request.axis)
