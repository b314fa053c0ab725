"""Sort NumPy arrays with kernels that are generated and tuned for this CPU.

sort, argsort, partition, argpartition and median take whatever NumPy's do, and CPU tensors too.
Numbers, times and records of them run on the kernels, without the GIL; NumPy sorts the rest.
NaN and NaT go last in both directions.
"""
from ._median import median
from ._native import version as _version
from ._selection import TopK, argpartition, partition, top_k
from ._sorting import argsort, sort, sort_segments
from ._tuning import Info, dump, info, tune

__version__: str = _version
__all__ = ["Info", "TopK", "argpartition", "argsort", "dump", "info", "median", "partition", "sort",
           "sort_segments", "top_k", "tune"]
