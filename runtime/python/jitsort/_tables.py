"""The order of a table of PyArrow, Polars, pandas or NumPy, none of which but NumPy is imported."""
import functools
import operator
import sys
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, SupportsIndex

import numpy as np

from . import _columns, _loose_columns, _native
from ._arrays import NDArray

SortKey = str | Sequence[Any]

_ORDERS = {"ascending": 0, "descending": _columns.DESCENDING}
_PLACEMENTS = {"at_end": 0, "at_start": _columns.NULLS_FIRST | _columns.NANS_FIRST}


def sort_indices(input: object, /, sort_keys: Iterable[SortKey] | Mapping[str, str] = (), *,
                 null_placement: str | None = None, limit: SupportsIndex | None = None,
                 threads: int = 1) -> NDArray[np.intp]:
    """Return the stable order of a table's rows, as `pyarrow.compute.sort_indices`.

    A key is `(name, order)`, `(name, order, null_placement)` or a name. `null_placement` overrides
    that of every key, which is otherwise "at_end". With `limit`, only so many rows are returned.
    """
    if (most := sys.maxsize if limit is None else operator.index(limit)) < 0:
        raise ValueError(f"limit is {most}, and must not be negative")
    if type(sort_keys) is not list:
        sort_keys = ([sort_keys] if isinstance(sort_keys, str)
                     else list(sort_keys.items() if isinstance(sort_keys, Mapping) else sort_keys))
    keys = [_parsed(key, null_placement) for key in sort_keys]
    table = _native.new_table()
    if (column_named := _column_getter(input)) is None:
        if sort_keys and isinstance(order := sort_keys[0], str) and order in _ORDERS:
            raise ValueError(f"a bare key is a column's name; write sort_keys=[('', {order!r})]")
        _add(table, input, tuple(keys or [_parsed((None, "ascending"), null_placement)]))
    elif not keys:
        raise ValueError("a table needs one or more sort_keys")
    else:
        for name, flags in keys:
            try:
                column = column_named(name)
            except Exception as error:  # each library has a class of its own
                raise ValueError(f"the table has no single column named {name!r}") from error
            try:
                _add(table, column, ((None, flags),))
            except (TypeError, ValueError) as error:
                kind = TypeError if isinstance(error, TypeError) else ValueError
                raise kind(f"in the sort key {name!r}: {error}") from error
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
                                       "to_list", "to_numpy", "__arrow_c_array__",
                                       "__arrow_c_stream__")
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


def _add(table: object, column: Any, keys: tuple[tuple[Any, int], ...]) -> None:
    ways = _ways_into(column.__class__)
    if "isna" in ways and "to_numpy" in ways:
        _add_from_pandas(table, column, keys)
    elif "__arrow_c_array__" in ways:
        schema, array = column.__arrow_c_array__()
        _native.add_arrow(table, schema, array, keys)
    elif "__arrow_c_stream__" not in ways:
        _loose_columns.add(table, column, keys[0][1])
    elif "to_list" in ways and type(column.dtype).__name__ == "Object":
        _loose_columns.add(table, column.to_list(), keys[0][1])  # Polars would export addresses
    else:
        _native.add_arrow(table, None, column.__arrow_c_stream__(), keys)


def _add_from_pandas(table: object, column: Any, keys: tuple[tuple[Any, int], ...]) -> None:
    if column.ndim != 1:
        raise ValueError("several columns have that name")
    if not isinstance(column.dtype, np.dtype):
        try:
            stream = column.__arrow_c_stream__()
        except Exception:  # it needs pandas 3 and PyArrow, and a dtype that PyArrow knows
            pass
        else:
            return _native.add_arrow(table, None, stream, keys)
    elif column.dtype != object:
        return _loose_columns.add(table, column.to_numpy(), keys[0][1])
    items = np.array(column.to_numpy(object))
    items[np.asarray(column.isna())] = None
    _loose_columns.add(table, items, keys[0][1])
