from typing import Any

from numpy.typing import NDArray

# Arrays are aligned and in native byte order. One that comes with an axis may have any strides.
# The others are C-contiguous, and their last axis is the one to sort.
_Array = NDArray[Any]
# A tuple of integers or an array of intp; None asks order_records for a stable sort.
_Positions = tuple[Any, ...] | _Array

version: str


def sort(array: _Array, code: int, axis: int, descending: bool | None, threads: int, /) -> bool:
    """Return False, with nothing moved, if the layout needs a copy."""


def stable_sort(rows: _Array, code: int, descending: bool | None, threads: int, /) -> None:
    ...


def argsort(keys: _Array, code: int, axis: int, indices: _Array, descending: bool | None,
            threads: int, /) -> None:
    ...


def sort_segments(keys: _Array, code: int, offsets: _Array, offset_code: int,
                  values: _Array | None, descending: bool, threads: int, /) -> None:
    ...


def merge(first: _Array, second: _Array, code: int, out: _Array, descending: bool, /) -> None:
    ...


def partition(rows: _Array, code: int, positions: _Positions, descending: bool, threads: int,
              /) -> None:
    ...


def argpartition(keys: _Array, code: int, positions: _Positions, indices: _Array, descending: bool,
                 threads: int, /) -> None:
    ...


def has_positions(positions: _Positions, n: int, /) -> bool:
    """Raise what a partition of n items would."""


def order_records(records: _Array, fields: _Array, positions: _Positions | None, out: _Array | None,
                  indices: _Array | None, descending: bool | None, threads: int, /) -> None:
    ...


def select_ranks(array: _Array, code: int, axis: int, first: int, count: int, values: _Array | None,
                 indices: _Array | None, descending: bool, threads: int, /) -> None:
    ...


def quantiles(array: _Array, code: int, axis: int, q: float | _Array, method: int, skip_nans: bool,
              out: _Array, out_code: int, threads: int, /) -> int:
    """Return how many lines had only skipped items."""


def quantiles_segments(rows: _Array, code: int, offsets: _Array, offset_code: int,
                       q: float | _Array, method: int, skip_nans: bool, out: _Array, out_code: int,
                       threads: int, /) -> None:
    """The last two axes of `out` are the quantiles and the segments."""


def rank_filter(array: _Array, code: int, size: tuple[int, ...], footprint: _Array | None,
                origin: tuple[int, ...], border: int, constant: _Array | None, rank: int,
                out: _Array, threads: int, /) -> None:
    """`array` and `out` may have any strides."""


def move_median(array: _Array, code: int, axis: int, window: int, min_count: int, out: _Array,
                threads: int, /) -> None:
    ...


def new_accumulator(k: int, code: int, descending: bool, /) -> object:
    ...


def accumulate(handle: object, items: _Array, first_index: int, /) -> None:
    ...


def accumulate_at(handle: object, items: _Array, indices: _Array, /) -> None:
    ...


def accumulated(handle: object, items: _Array | None, indices: _Array | None, /) -> int:
    """Return how many items are kept."""


def new_table() -> object:
    ...


def add_array(table: object, items: _Array, layout: int, code: int, flags: int,
              validity: _Array | None, /) -> None:
    """The first axis counts the rows, and may have any stride."""


def add_strings(table: object, strings: list[Any], flags: int, validity: _Array | None, /) -> bool:
    """Return False unless all are str or all bytes. Nothing else may change the list."""


def add_arrow(table: object, schema: object, data: object, keys: tuple[tuple[Any, int], ...],
              /) -> None:
    """Take the capsules of a schema and an array, or None and that of a stream."""


def table_rows(table: object, /) -> int:
    ...


def argsort_table(table: object, order: _Array, threads: int, /) -> None:
    ...


def unique_rows(table: object, first: _Array, inverse: _Array | None, counts: _Array | None,
                threads: int, /) -> int:
    ...


def has_byte_above_one(rows: _Array, /) -> bool:
    ...


def has_odd_zero_or_nan(rows: _Array, code: int, /) -> bool:
    """Return whether a float is -0.0, or a NaN with other bits than `numpy.nan`."""


def describe_tensor(capsule: object, /) -> tuple[int, int, tuple[int, int, int], tuple[int, ...],
                                                 tuple[int, ...] | None, int | None]:
    """Return the address, device, type, shape and strides, and the flags of a versioned one."""


def type_name(code: int, /) -> str | None:
    ...


def tune(code: int, effort: int, retune: bool, /) -> None:
    ...


def save_profile(path: bytes | None, /) -> None:
    ...


def info() -> tuple[bytes, ...]:
    ...


def choice(code: int, n: int, descending: bool, purpose: int, /) -> str:
    ...


def dump(kernel: bytes, format: int, /) -> bytes:
    ...
