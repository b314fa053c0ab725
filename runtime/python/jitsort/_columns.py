"""NumPy's arrays as the key columns of a table, which orders them as NumPy does."""
import numpy as np

from . import _native
from ._arrays import BOOL_CODE, INDEX, NAT, TYPE_CODES, Array, number_code

# From jitsort.h.
DESCENDING, NULLS_FIRST, NANS_FIRST = 1, 2, 4
_NUMBERS, _BOOLS, _BYTES = 0, 1, 3


class NoColumn(Exception):
    """The library cannot order these items."""


def add(table: object, items: Array, flags: int = 0, is_valid: Array | None = None) -> None:
    """Add an array of one dimension. A row is null where `is_valid` is False, and so is NaT."""
    dtype = items.dtype
    kind = dtype.kind
    if is_valid is None and kind in "iuf" and (code := TYPE_CODES.get(dtype)) is not None:
        return _native.add_array(table, items, _NUMBERS, code, flags, None)  # a short cut
    if kind in "mM":
        items = items.view(f"{dtype.byteorder}i8")
        if items.min(initial=0) == NAT:
            is_valid = items != NAT if is_valid is None else (items != NAT) & is_valid
    validity = None if is_valid is None else np.packbits(is_valid, bitorder="little")
    if (code := number_code(items.dtype)) is not None:
        if not dtype.isnative:
            items = items.astype(items.dtype.newbyteorder("="))
        _native.add_array(table, items, _BOOLS if code is BOOL_CODE else _NUMBERS, code, flags,
                          validity)
    elif kind in "SU":
        _native.add_array(table, items if kind == "S" else _narrowed(items), _BYTES, 0, flags,
                          validity)
    elif kind in "OT":
        if not _native.add_strings(table, items.tolist(), flags, validity):
            raise NoColumn
    elif kind == "c" and dtype.itemsize <= 16:
        # NumPy puts x + NaN j after all numbers, then NaN + y j, then NaN + NaN j.
        if np.isnan(items).any():
            lateness = 2 * np.isnan(items.real).view(np.uint8) + np.isnan(items.imag)
            turn = DESCENDING if flags & NANS_FIRST else 0
            add(table, lateness, flags & ~DESCENDING | turn, is_valid)
        add(table, items.real, flags, is_valid)
        add(table, items.imag, flags, is_valid)
    elif kind == "V" and dtype.names:
        add_fields(table, items, dtype.names, flags, is_valid)
    else:
        raise NoColumn


def add_fields(table: object, records: Array, names: tuple[str, ...], flags: int = 0,
               is_valid: Array | None = None) -> None:
    for name in names:
        field = records.dtype[name]
        # Within a record NumPy compares a subarray as bytes, and puts the NaNs of float16 first.
        if (field.shape or field.hasobject or field.char == "e"
                or (field.kind == "V") != bool(field.names)):
            raise NoColumn
        add(table, records[name], flags, is_valid)


def _narrowed(text: Array) -> Array:
    """Return each string's characters as big-endian numbers, in as few bytes as hold them all."""
    if text.itemsize == 0:
        return np.empty((len(text), 0), np.uint8)
    points = text[:, None].view(f"{text.dtype.byteorder}u4")
    bits = np.bitwise_or.reduce(points, None)
    return points.astype(np.uint8 if bits < 1 << 8 else ">u2" if bits < 1 << 16 else ">u4", "C")


def order_of(table: object, shape: int | tuple[int, ...], threads: int) -> Array:
    """Return the first rows of the order; or with several dimensions, the order of each line."""
    order = np.empty(shape, INDEX)
    _native.argsort_table(table, order, threads)
    return order
