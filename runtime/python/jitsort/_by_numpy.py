"""The arrays that only NumPy can order: other dtypes, and classes with methods of their own."""
import contextlib
import types
from collections.abc import Callable
from typing import Any

import numpy as np

from ._arguments import Fields, Request, integers_in
from ._arrays import INDEX, NUMPYS, Array, axis_index, from_rows, is_masked
from ._records import deciding_names


def has_its_own(array: Array, method: str) -> bool:
    """Return whether NumPy would leave that call to the array's class."""
    return _overrides(array, method) or _overrides(array, "__array_function__") or is_masked(array)


def in_class_of(array: Array, plain: Array) -> Array:
    """Return a view of `plain` with the class and attributes that `array` passes on."""
    return np.ndarray.__array_wrap__(array, plain)


def call(function: Callable[..., Array], array: Array, *arguments: Any, **options: Any) -> Array:
    """Call one of NumPy's functions, on the bare items if the array's class declines it."""
    if not _overrides(array, "__array_function__"):
        return function(array, *arguments, **options)
    result: Array = array.__array_function__(function, (type(array),), (array, *arguments), options)
    if result is NotImplemented:
        return function(np.asarray(array), *arguments, **options)
    return result


def arranged(array: Array, request: Request, inplace: bool) -> Array:
    if inplace and (records := _whole_records(array)) is not None:
        records[...] = _taken(records, ordered(array, request), request).reshape(array.shape)
        return array
    mask = _mask_of(array) if inplace else None
    if mask is not None and not mask.flags.writeable:
        raise ValueError("the mask is read-only, so the array cannot be changed in place")
    # In place too it goes through a copy, since a comparison of objects can raise half way.
    result: Array = _ask(request.name, array, request)
    if result is NotImplemented:
        result = _taken(array, _descending_indices(array, request), request)
    if inplace:
        np.asarray(array)[...] = np.asarray(result).reshape(array.shape)
    if mask is not None:
        mask[...] = np.broadcast_to(getattr(result, "mask"), result.shape).reshape(array.shape)
    return result


def ordered(array: Array, request: Request) -> Array:
    result: Array = _ask(f"arg{request.name}", array, request)
    return _descending_indices(array, request) if result is NotImplemented else result


def _overrides(array: Array, method: str) -> bool:
    return getattr(type(array), method) is not getattr(np.ndarray, method)


def _whole_records(array: Array) -> Array | None:
    """Return the records as bytes, since in a view of some fields the padding is the other fields.

    `view` refuses records with objects, but to permute ones that lie apart changes no refcount.
    """
    if type(array) is not np.ndarray or not array.dtype.names or array.size < 2:
        return None
    reach = array.itemsize
    for stride, n in sorted((abs(step), n) for step, n in zip(array.strides, array.shape)):
        if reach == 0 or (n > 1 and stride < reach):
            return None
        reach += stride * (n - 1)
    return np.asarray(types.SimpleNamespace(__array_interface__={
        "version": 3, "data": (array.ctypes.data, False), "shape": array.shape,
        "strides": array.strides, "typestr": f"|V{array.itemsize}"}))


def _taken(array: Array, order: Array, request: Request) -> Array:
    if request.axis is not None:
        return call(np.take_along_axis, array, order, request.axis)
    # NumPy would flatten it by `flat`, which in many subclasses cannot be read as an array.
    lanes = array.ravel()
    return call(np.take_along_axis, lanes, order.reshape(lanes.shape), -1)


def _mask_of(array: Array) -> Array | None:
    mask = getattr(array, "mask") if is_masked(array) else None
    return mask if isinstance(mask, np.ndarray) else None


def _ask(name: str, array: Array, request: Request) -> Any:
    """Return NumPy's result, or NotImplemented for a descending order that it lacks."""
    options: dict[str, Any] = {"axis": request.axis, "order": request.order}
    if request.positions is None and request.descending is not None:
        if _overrides(array, name) and not is_masked(array):
            with contextlib.suppress(TypeError):  # NumPy passes this keyword on only from 2.5
                return call(NUMPYS[name], array, stable=request.kind == "stable",
                            descending=request.descending, **options)
    if request.descending:
        return NotImplemented
    kth = () if request.positions is None else (_kth(request),)
    return call(NUMPYS[name], array, *kth, kind=request.kind, **options)


def _kth(request: Request) -> Any:
    if isinstance(request.positions, np.ndarray):
        return request.positions
    positions = integers_in(request.positions, "kth")
    for position in positions:
        if abs(position) > np.iinfo(INDEX).max:
            raise ValueError(f"kth is {position}, out of bounds for any array")
    return np.array(positions, INDEX)


def _descending_indices(array: Array, request: Request) -> Array:
    """Return the order of a stable descending sort, which is a partition at any position too."""
    if request.axis is None:
        lanes = array.ravel()
    else:
        lanes = array.swapaxes(axis_index(request.axis, array.ndim), -1)
    if request.positions is not None and array.size != 0:
        n = lanes.shape[-1]
        for position in _kth(request):
            if not -n <= position < n:
                raise ValueError(f"kth is {position}, out of bounds for {n} items")
    order = _descending_lanes(lanes, request.order)
    return order.reshape(-1) if request.axis is None else from_rows(order, request.axis)


def _descending_lanes(lanes: Array, fields: Fields) -> Array:
    names = deciding_names(lanes.dtype, fields)
    if not names or (len(names) == 1 and lanes.dtype[0].shape):
        # Reversed twice, ties are in their own order again.
        backwards = call(NUMPYS["argsort"], lanes[..., ::-1], axis=-1, kind="stable", order=fields)
        return _then_by(lanes.shape[-1] - 1 - np.asarray(backwards)[..., ::-1], _lateness(lanes))
    # Field by field from the least important, so that each has its own NaNs last.
    order = np.broadcast_to(np.arange(lanes.shape[-1]), lanes.shape)
    for name in reversed(names):
        field = lanes[[name]] if lanes.dtype[name].shape else lanes[name]
        by_field = _descending_lanes(call(np.take_along_axis, field, order, -1), None)
        order = np.take_along_axis(order, by_field, -1)
    return order


def _lateness(lanes: Array) -> Array:
    """Return 0 for each ordinary item, and more for NaNs and masked ones, in NumPy's order."""
    items = np.asarray(lanes)
    lateness = np.zeros(items.shape, np.uint8)
    if items.dtype.kind == "c":
        lateness[...] = 2 * np.isnan(items.real) + np.isnan(items.imag)
    else:
        with contextlib.suppress(TypeError):  # the dtype has no NaN
            lateness[...] = np.isnan(items)
    if (mask := _mask_of(lanes)) is not None and mask.dtype == bool:
        lateness[mask] = 4
    return lateness


def _then_by(order: Array, lateness: Array) -> Array:
    if not lateness.any():
        return order
    by_lateness = np.take_along_axis(lateness, order, -1).argsort(kind="stable")
    return np.take_along_axis(order, by_lateness, -1)
