"""datetime64 and timedelta64, as int64.

NaT is the least int64, which is last already when descending. When ascending, taking one from
every item wraps NaT round to the greatest, and leaves the others in their order.
"""
from typing import Any, SupportsIndex

import numpy as np

from . import _numbers, _selection, _sorting
from ._arguments import Request
from ._arrays import NAT, Array, ArrayLike, as_array, unsupported

_INTEGERS = {True: np.dtype(np.int64), False: np.dtype(np.int64).newbyteorder()}


class _Keys:
    """Integers that sort as the times do: a view of them, or a shifted copy if NaT needs one."""

    def __init__(self, times: Array, descending: bool | None) -> None:
        if times.dtype.kind not in "mM":
            raise unsupported(times.dtype)
        self._times = times
        self.integers = self._view = times.view(_INTEGERS[times.dtype.isnative])
        self.is_copy = not descending and self._view.min(initial=0) == NAT
        if self.is_copy:
            self.integers = np.subtract(self._view, 1, out=np.empty_like(self._view))

    def as_times(self, result: Array, inplace: bool) -> Array:
        """Return the times that a call on the integers has put in `result`."""
        if self.is_copy:
            result = np.add(result, 1, out=self._view if inplace else result)
        return result.view(self._times.dtype)


def arranged(times: Array, request: Request, inplace: bool) -> Array:
    keys = _Keys(times, request.descending)
    reuses_copy = keys.is_copy and request.axis is not None
    return keys.as_times(_numbers.arranged(keys.integers, request, inplace or reuses_copy), inplace)


def ordered(times: Array, request: Request) -> Array:
    return _numbers.ordered(_Keys(times, request.descending).integers, request)


def top_k(times: Array, k: SupportsIndex, axis: SupportsIndex | None, descending: bool,
          threads: int) -> _selection.TopK:
    keys = _Keys(times, descending)
    best = _selection.top_k(keys.integers, k, axis, descending=descending, threads=threads)
    return _selection.TopK(keys.as_times(best.values, False), best.indices)


def sort_segments(a: Any, times: Array, offsets: ArrayLike, values: ArrayLike | None,
                  axis: SupportsIndex | None, descending: bool, inplace: bool,
                  threads: int) -> Array | tuple[Array, Array]:
    keys = _Keys(times, descending)
    if inplace and values is not None:
        _sorting.check_apart(times, as_array(values, inplace))
    moved = _sorting.sort_segments(keys.integers, offsets, values, axis=axis, descending=descending,
                                   inplace=inplace, threads=threads)
    result = keys.as_times(moved[0] if isinstance(moved, tuple) else moved, inplace)
    result = a if inplace else result
    return (result, moved[1]) if isinstance(moved, tuple) else result
