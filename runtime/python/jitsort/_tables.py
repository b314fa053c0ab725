"""The order of a table of PyArrow, Polars, pandas or NumPy, none of which but NumPy is imported."""
import functools
import operator
import sys
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, SupportsIndex

import numpy as np

from . import _columns, _native
from ._arrays import Array, NDArray, as_any_array, is_masked

SortKey = str | Sequence[Any]

_ORDERS = {"ascending": 0, "descending": _columns.DESCENDING}
_PLACEMENTS = {"at_end": 0, "at_start": _columns.NULLS_FIRST | _columns.NANS_FIRST}


def sort_indices(input: object, /, sort_keys: Iterable[SortKey] | str = (), *,
                 null_placement: str | None = None, limit: SupportsIndex | None = None,
                 threads: int = 1) -> NDArray[np.intp]:
    """Return the stable order of a table's rows, as `pyarrow.compute.sort_indices`.

    A key is `(name, order)`, `(name, order, null_placement)` or a name. `null_placement` overrides
    that of every key, which is otherwise "at_end". With `limit`, only so many rows are returned.
    """
    if (most := sys.maxsize if limit is None else operator.index(limit)) < 0:
        raise ValueError(f"limit is {most}, and must not be negative")
    given = [sort_keys] if isinstance(sort_keys, str) else sort_keys
    keys = [_parsed(key, null_placement) for key in given]
    table = _native.new_table()
    if (column_named := _column_getter(input)) is None:
        _add(table, input, tuple(keys or [_parsed((None, "ascending"), null_placement)]))
    elif not keys:
        raise ValueError("a table needs one or more sort_keys")
    else:
        for name, flags in keys:
            try:
                column = column_named(name)
            except Exception as error:  # each library has a class of its own
                raise ValueError(f"the table has no single column named {name!r}") from error
            _add(table, column, ((None, flags),), name)
    return _columns.order_of(table, min(most, _native.table_rows(table)), threads)


def _parsed(key: SortKey, null_placement: str | None) -> tuple[Any, int]:
    parts = (key, "ascending") if isinstance(key, str) else key
    if not isinstance(parts, (tuple, list)) or not 2 <= len(parts) <= 3:
        raise ValueError("a sort key is (name, order) or (name, order, null_placement), "
                         f"not {key!r}")
    if null_placement is None:
        null_placement = parts[2] if len(parts) == 3 else "at_end"
    if parts[1] not in _ORDERS:
        raise ValueError(f"the order is {parts[1]!r}; use 'ascending' or 'descending'")
    if null_placement not in _PLACEMENTS:
        raise ValueError(f"null_placement is {null_placement!r}; use 'at_end' or 'at_start'")
    return parts[0], _ORDERS[parts[1]] | _PLACEMENTS[null_placement]


@functools.lru_cache
def _ways_into(kind: type) -> frozenset[str]:
    """Asked once, since a class takes as long to lack an attribute as a short column to sort."""
    return frozenset(name for name in ("column", "column_names", "get_column", "iloc", "isna",
                                       "to_numpy", "__arrow_c_array__", "__arrow_c_stream__")
                     if hasattr(kind, name))


def _column_getter(table: Any) -> Callable[[Any], Any] | None:
    """Return a way to take single columns, so that the others are not converted."""
    ways = _ways_into(table.__class__)
    getter: Callable[[Any], Any] | None = None
    if "column" in ways and "column_names" in ways:  # PyArrow
        getter = table.column
    elif "get_column" in ways:  # Polars
        getter = table.get_column
    elif (isinstance(table, Mapping) or ("iloc" in ways and table.ndim == 2)
          or (isinstance(table, np.ndarray) and table.dtype.names)):
        getter = table.__getitem__
    return getter


def _add(table: object, column: Any, keys: tuple[tuple[Any, int], ...], name: Any = None) -> None:
    ways = _ways_into(column.__class__)
    if "isna" in ways and "to_numpy" in ways:
        _add_from_pandas(table, column, keys, name)
    elif "__arrow_c_array__" in ways:
        schema, array = column.__arrow_c_array__()
        _native.add_arrow(table, schema, array, keys)
    elif "__arrow_c_stream__" in ways:
        _native.add_arrow(table, None, column.__arrow_c_stream__(), keys)
    else:
        # As objects, since NumPy would drop a string's last zeros, and spell numbers as strings.
        is_list = isinstance(column, (list, tuple))
        _add_array(table, np.array(column, object) if is_list else as_any_array(column), keys[0][1],
                   name)


def _add_from_pandas(table: object, column: Any, keys: tuple[tuple[Any, int], ...],
                     name: Any) -> None:
    items = getattr(column, "values", column)
    if not isinstance(items, np.ndarray) or (items.dtype == object and items.ndim == 1):
        try:
            stream = column.__arrow_c_stream__()
        except (AttributeError, ImportError):  # it needs pandas 3 and PyArrow
            items = column.to_numpy(object, copy=True)
            items[np.asarray(column.isna())] = None
        else:
            return _native.add_arrow(table, None, stream, keys)
    _add_array(table, items, keys[0][1], name)


def _add_array(table: object, array: Array, flags: int, name: Any) -> None:
    subject = "the input" if name is None else f"the column {name!r}"
    if array.ndim == 0:
        raise TypeError(f"{subject} is not a table, an array or a list")
    if array.ndim != 1:
        raise ValueError(f"{subject} has {array.ndim} dimensions, and needs one")
    items = np.asarray(array)
    is_valid = None
    if is_masked(array):
        if array.dtype.names:
            raise TypeError(f"{subject} has masked records; name their fields as keys")
        is_valid = ~np.broadcast_to(getattr(array, "mask"), array.shape)
    if items.dtype.kind in "OT":
        items, is_valid = _without_nulls(items, is_valid)
    try:
        _columns.add(table, items, flags, is_valid)
    except _columns.NoColumn:
        raise TypeError(f"{subject} has items of dtype {array.dtype} that cannot be a key; objects "
                        "must all be str, all bytes or all numbers") from None


def _without_nulls(items: Array, is_valid: Array | None) -> tuple[Array, Array | None]:
    """Return items of one type, with another in the place of each None, and which those were."""
    missing = getattr(items.dtype, "na_object", None)
    objects = items.astype(object)
    is_present = np.array([item is not None and item is not missing for item in objects], bool)
    is_valid = is_present if is_valid is None else is_present & is_valid
    objects[~is_valid] = objects[is_valid.argmax()] if is_valid.any() else ""
    if objects.size and not isinstance(objects[0], (str, bytes)):
        numbers = np.array(objects.tolist())
        # Large integers would lose bits beside floats.
        if numbers.ndim == 1 and numbers.dtype.kind in "biufmM":
            if np.all((numbers.astype(object) == objects) | (numbers != numbers)):
                return numbers, is_valid
    return objects, is_valid
