"""Columns of sort_indices that are not Arrow's: lists, and arrays with objects or masks."""
from typing import Any

import numpy as np

from . import _columns
from ._arrays import NUMPYS, Array, as_any_array, is_masked

_NUMBERS = {int: np.int64, float: np.float64, bool: np.bool_}
_CONTAINERS = (list, dict, set, frozenset, np.ndarray)


def add(table: object, column: Any, flags: int) -> None:
    # As objects, since NumPy would drop a string's last zeros, and spell numbers as strings.
    array = np.array(column, object) if isinstance(column, (list, tuple)) else as_any_array(column)
    if array.ndim == 0:
        raise TypeError(f"{type(column).__name__} is not a table, an array or a list")
    if array.ndim != 1:
        raise ValueError(f"a column has {array.ndim} dimensions, and needs one")
    is_valid = None
    if is_masked(array):
        if array.dtype.names:
            raise TypeError("a column has masked records; name their fields as keys")
        is_valid = ~np.broadcast_to(getattr(array, "mask"), array.shape)
    try:
        _columns.add(table, np.asarray(array), flags, is_valid)
        return
    except _columns.NoColumn:
        if array.dtype.kind not in "OT":
            raise TypeError(f"dtype {array.dtype} cannot be a key") from None
    _add_objects(table, np.asarray(array).astype(object), flags, is_valid)


def _add_objects(table: object, objects: Array, flags: int, is_valid: Array | None) -> None:
    if any(issubclass(kind, _CONTAINERS) for kind in set(map(type, objects))):
        raise TypeError("a column of lists, sets or dictionaries cannot be a key")
    # A float's NaN is no null, but beside other objects it has no order.
    is_present = np.array([item is not None and (type(item) is float or _equals_itself(item))
                           for item in objects], bool)
    kinds = set(map(type, objects[is_present]))
    if len(kinds) > 1:
        is_present[is_present] = objects[is_present] == objects[is_present]
        kinds = set(map(type, objects[is_present]))
    is_valid = is_present if is_valid is None else is_present & is_valid
    objects[~is_valid] = objects[is_valid][:1] if is_valid.any() else 0
    try:
        dtype = _NUMBERS.get(kinds.pop(), object) if len(kinds) == 1 else object
        _columns.add(table, objects.astype(dtype), flags, is_valid)
    except (OverflowError, _columns.NoColumn):
        # Python compares these itself, and raises TypeError if it cannot.
        _columns.add(table, NUMPYS["unique"](objects, return_inverse=True)[1], flags, is_valid)


def _equals_itself(item: Any) -> bool:
    try:
        return bool(item == item)
    except TypeError:  # the NA of pandas
        return False
