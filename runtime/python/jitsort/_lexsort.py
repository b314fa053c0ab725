from collections.abc import Sequence
from typing import Any, SupportsIndex

import numpy as np

from . import _columns, _native
from ._arrays import LAST, NUMPYS, Array, ArrayLike, NDArray, as_any_array, axis_index, from_rows


def lexsort(keys: Sequence[ArrayLike] | Array, axis: SupportsIndex = -1, *,
            threads: int = 1) -> NDArray[np.intp]:
    """Return the stable order by the last key, then by the one before, as `numpy.lexsort`."""
    try:
        return _lexsort(keys, axis, threads)
    except _columns.NoColumn:
        pass
    # NumPy also has the last word on arguments that cannot work.
    order: Array = NUMPYS["lexsort"](keys, axis)
    return order


def _lexsort(keys: Any, axis: SupportsIndex, threads: int) -> Array:
    if type(keys) not in (tuple, list) and (type(keys) is not np.ndarray or keys.ndim < 2):
        raise _columns.NoColumn
    table = _native.new_table()
    shape: tuple[int, ...] = ()
    for key in keys[::-1]:
        if type(key) is not np.ndarray and type(key := as_any_array(key)) is not np.ndarray:
            raise _columns.NoColumn
        if key.shape != (shape := shape or key.shape) or not shape:
            raise _columns.NoColumn
        lines = key
        if key.ndim != 1 or axis is not LAST:
            lines = key.swapaxes(axis_index(axis, key.ndim), -1)
            key = lines.reshape(-1)
        _columns.add(table, key)
    if not shape:
        raise _columns.NoColumn
    order = _columns.order_of(table, lines.shape, threads)
    return order if axis is LAST else from_rows(order, axis)
