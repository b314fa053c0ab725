"""Back to the public functions, once another route has come down to a plain array of numbers."""
from ._arguments import Request
from ._arrays import Array
from ._selection import argpartition, partition
from ._sorting import argsort, sort


def arranged(numbers: Array, request: Request, inplace: bool) -> Array:
    descending, threads = bool(request.descending), request.threads
    if request.positions is None:
        return sort(numbers, request.axis, request.kind, descending=descending, inplace=inplace,
                    threads=threads)
    return partition(numbers, request.positions, request.axis, descending=descending,
                     inplace=inplace, threads=threads)


def ordered(numbers: Array, request: Request) -> Array:
    descending, threads = bool(request.descending), request.threads
    if request.positions is None:
        return argsort(numbers, request.axis, descending=descending, threads=threads)
    return argpartition(numbers, request.positions, request.axis, descending=descending,
                        threads=threads)
