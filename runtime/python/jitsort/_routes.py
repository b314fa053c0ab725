"""Where a sort or partition goes if its array is not a plain one of numbers."""
import numpy as np

from . import _by_numpy, _numbers, _records, _strings, _times
from ._arguments import Request
from ._arrays import Array, number_code


def arranged(a: object, array: Array, request: Request, inplace: bool) -> Array:
    """Return the items in their new order: in a copy, or in `a`, whose memory `array` has."""
    result = _arranged(array, request, inplace)
    return a if inplace else result  # type: ignore[return-value]


def _arranged(array: Array, request: Request, inplace: bool) -> Array:
    if type(array) is not np.ndarray:
        if _by_numpy.has_its_own(array, request.name):
            return _by_numpy.arranged(array, request, inplace)
        result = array.flatten() if request.axis is None else array.copy(order="K")
        _arranged(np.asarray(result), request, True)
        return result
    if request.order is None and number_code(array.dtype) is not None:
        return _numbers.arranged(array, request, inplace)
    if request.order is None and array.dtype.kind in "mM":
        return _times.arranged(array, request, inplace)
    if _strings.takes(array.dtype, request):
        if (strings := _strings.arranged(array, request, inplace)) is not None:
            return strings
    if (fields := _records.key_fields(array.dtype, request.order)) is not None:
        return _records.arranged(array, fields, request, inplace)
    return _by_numpy.arranged(array, request, inplace)


def ordered(array: Array, request: Request) -> Array:
    """Return the indices that give the items their new order."""
    if type(array) is not np.ndarray:
        if _by_numpy.has_its_own(array, f"arg{request.name}"):
            return _by_numpy.ordered(array, request)
        return _by_numpy.in_class_of(array, ordered(np.asarray(array), request))
    if request.order is None and number_code(array.dtype) is not None:
        return _numbers.ordered(array, request)
    if request.order is None and array.dtype.kind in "mM":
        return _times.ordered(array, request)
    if _strings.takes(array.dtype, request):
        if (order := _strings.ordered(array, request)) is not None:
            return order
    if (fields := _records.key_fields(array.dtype, request.order)) is not None:
        return _records.ordered(array, fields, request)
    return _by_numpy.ordered(array, request)
