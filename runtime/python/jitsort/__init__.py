"""Sort NumPy arrays with kernels that are generated and tuned for this CPU.

The sorts, partitions, medians and quantiles take whatever NumPy's do, and CPU tensors too.
Numbers, times, strings and records run on the kernels, without the GIL; NumPy sorts the rest.
sort_indices is PyArrow's, and takes tables of Polars and pandas too.
The rank filters are those of scipy.ndimage, and the moving median is Bottleneck's.
NaN and NaT go last in both directions.
"""
import importlib as _importlib
from typing import TYPE_CHECKING

from ._native import version as _version
from ._sorting import argsort, sort, sort_segments

__version__: str = _version
__all__ = ["Info", "Median", "TopK", "TopKAccumulator", "argpartition", "argsort", "dump", "info",
           "lexsort", "median", "median_filter", "merge", "move_median", "nanmedian",
           "nanpercentile", "nanquantile", "partition", "percentile", "percentile_filter",
           "quantile", "quantile_segments", "rank_filter", "sort", "sort_indices", "sort_segments",
           "top_k", "tune", "unique"]

if TYPE_CHECKING:
    from ._accumulator import TopKAccumulator
    from ._filters import median_filter, percentile_filter, rank_filter
    from ._lexsort import lexsort
    from ._median import Median, median, nanmedian
    from ._merging import merge
    from ._moving import move_median
    from ._quantiles import nanpercentile, nanquantile, percentile, quantile, quantile_segments
    from ._selection import TopK, argpartition, partition, top_k
    from ._tables import sort_indices
    from ._tuning import Info, dump, info, tune
    from ._unique import unique
else:
    # Each module takes longer to import than the first sort takes, so these wait to be used.
    _MODULES = {"merge": "._merging", "TopKAccumulator": "._accumulator",
                "move_median": "._moving", "lexsort": "._lexsort", "unique": "._unique",
                "sort_indices": "._tables",
                **dict.fromkeys(["median_filter", "percentile_filter", "rank_filter"], "._filters"),
                **dict.fromkeys(["Median", "median", "nanmedian"], "._median"),
                **dict.fromkeys(["nanpercentile", "nanquantile", "percentile", "quantile",
                                 "quantile_segments"], "._quantiles"),
                **dict.fromkeys(["TopK", "argpartition", "partition", "top_k"], "._selection"),
                **dict.fromkeys(["Info", "dump", "info", "tune"], "._tuning")}

    def __getattr__(name: str) -> object:
        if name not in _MODULES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        globals()[name] = getattr(_importlib.import_module(_MODULES[name], __name__), name)
        return globals()[name]

    def __dir__() -> list[str]:
        return sorted({*__all__, *(name for name in globals() if name.startswith("_"))})
