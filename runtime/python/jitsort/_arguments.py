"""NumPy's arguments other than the array, checked and brought into one form."""
import operator
import os
from collections.abc import Iterable, Sequence
from typing import Any, SupportsIndex

import numpy as np

from ._arrays import INDEX, Array

Fields = str | Sequence[str] | None
Integers = SupportsIndex | Iterable[SupportsIndex]
Positions = tuple[Any, ...] | Array

INTROSELECT = "introselect"

# NumPy reads the first letter alone.
_SORT_KINDS = {"q": "quicksort", "h": "heapsort", "m": "stable", "s": "stable"}


class Request:
    """A partition at `positions`, or without them a sort, on its way to another route."""

    def __init__(self, positions: Positions | None, axis: SupportsIndex | None, kind: str | None,
                 order: Fields, descending: bool | None, threads: int) -> None:
        self.name = "sort" if positions is None else "partition"
        self.positions = positions
        self.axis = axis
        self.kind = kind
        self.order = order
        self.descending = descending
        self.threads = thread_count(threads)


def sort_kind(kind: object, stable: bool | None) -> str:
    """Return "quicksort", "heapsort" or "stable", for the one of the two that is not None."""
    if stable is None and isinstance(kind, str) and kind[:1] in _SORT_KINDS:
        return _SORT_KINDS[kind[0]]
    if kind is None:
        return "stable" if stable else "quicksort"
    # NumPy has the last word on other spellings, and its users' code expects its errors.
    options: dict[str, Any] = {"kind": kind}
    if stable is not None:
        if np.__version__.startswith("1."):  # it has no such keyword
            raise ValueError("give kind or stable, not both")
        options["stable"] = stable
    np.empty(0).sort(**options)
    return _SORT_KINDS[(kind.decode() if isinstance(kind, bytes) else str(kind))[0].lower()]


def check_select_kind(kind: Any) -> None:
    np.empty(1).partition(0, kind=kind)


def positions_in(kth: Any) -> Positions:
    """Return `kth` as the extension reads it. That checks the items of a tuple."""
    if type(kth) is range and len(kth) > 64:
        kth = np.arange(kth.start, kth.stop, kth.step)
    if type(kth) is np.ndarray and kth.ndim == 1 and kth.dtype.kind in "iu":
        if kth.dtype == INDEX and kth.flags.carray:
            return kth
        if np.can_cast(kth.dtype, INDEX) or kth.max(initial=0) <= np.iinfo(INDEX).max:
            return kth.astype(INDEX)
    return tuple(kth) if isinstance(kth, (list, tuple)) or np.iterable(kth) else (kth,)


def integers_in(one_or_many: Any, name: str) -> list[int]:
    try:
        return [operator.index(item) for item in
                (one_or_many if np.iterable(one_or_many) else [one_or_many])]
    except TypeError:
        raise TypeError(f"{name} must be an integer or a sequence of integers") from None


def thread_count(threads: int) -> int:
    count = operator.index(threads)
    if count < 0:
        raise ValueError("threads is negative; use 0 for one on each CPU")
    return count or len(os.sched_getaffinity(0))
