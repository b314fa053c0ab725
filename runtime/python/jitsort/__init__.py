"""Sort NumPy arrays with kernels that are generated and tuned for this CPU.

Every function takes bool, integers of 8 to 64 bits and floats of 16 to 64, in any shape, strides
and byte order. NaNs go last in both directions. The GIL is released while sorting.
"""
from ._native import version as _version
from ._selection import TopK, median, partition, top_k
from ._sorting import argsort, sort, sort_segments
from ._tuning import Info, dump, info, tune

__version__: str = _version
__all__ = ["Info", "TopK", "argsort", "dump", "info", "median", "partition", "sort",
           "sort_segments", "top_k", "tune"]
