"""Runs the installed NumPy's tests with jitsort in place of its functions and methods.

Arguments go on to pytest. NumPy's tests need hypothesis.
"""
import ctypes
import gc
import importlib
import operator
import sys

import jitsort
import numpy as np
from substitution import Substitute

# The least number of passing tests that must have called each. NumPy 2.4 has about twice as many.
FEWEST_CALLERS = {"sort": 6000, "argsort": 1500, "partition": 2000, "argpartition": 2000,
                  "median": 40, "nanmedian": 45, "quantile": 180, "nanquantile": 25,
                  "percentile": 180, "nanpercentile": 35, "lexsort": 10, "unique": 20}
# A call of these counts only if it ran one of the kernels' entries, since it may go to NumPy.
MAY_HAND_OVER = {"nanmedian", "quantile", "nanquantile", "percentile", "nanpercentile", "lexsort",
                 "unique"}
ENTRIES = ["quantiles", "sort", "argsort", "argsort_table", "unique_rows"]
FILES = ["_core/tests/test_multiarray.py", "_core/tests/test_datetime.py",
         "_core/tests/test_item_selection.py", "_core/tests/test_regression.py",
         "_core/tests/test_stringdtype.py", "_core/tests/test_custom_dtypes.py",
         "lib/tests/test_arraysetops.py", "lib/tests/test_function_base.py",
         "lib/tests/test_nanfunctions.py",
         "ma/tests/test_core.py", "ma/tests/test_extras.py", "matrixlib/tests/test_interaction.py"]
# The six left out sort nothing. One wants median's signature to equal nanmedian's, where ours adds
# `return_indices`. Four read the signatures of ndarray's methods, which jitsort does not offer,
# and one that of lexsort as a C function.
SELECTED = ("(sort or partition or median or quantile or percentile or unique) "
            "and not (test_signature_match and median) and not test_array_method_signatures "
            "and not test_c_func_dispatcher_signature")


def as_method(name):
    """Some tests want a method to leave the items of a partition just as the function does."""
    function = getattr(jitsort, name)

    def with_indices(array, *arguments, **options):
        return np.ndarray.__array_wrap__(array, function(np.asarray(array), *arguments, **options))

    def in_place(array, *arguments, **options):
        operator.index(options.get("axis", -1))  # a method cannot flatten
        function(np.asarray(array), *arguments, **options, inplace=True)

    return with_indices if name.startswith("arg") else in_place


def main():
    # Importing this registers a dtype's loops with NumPy's own sort, which it looks up by name.
    importlib.import_module("numpy._core.tests.test_custom_dtypes")
    substitute = Substitute(np, FEWEST_CALLERS, MAY_HAND_OVER, ENTRIES)
    methods, = gc.get_referents(np.ndarray.__dict__)  # the type refuses setattr
    for name in FEWEST_CALLERS.keys() & methods:
        methods[name] = substitute.swapped(name, as_method(name), methods[name])
    ctypes.pythonapi.PyType_Modified(ctypes.py_object(np.ndarray))
    return substitute.run(np, FILES, SELECTED)


if __name__ == "__main__":
    sys.exit(main())
