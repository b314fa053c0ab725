"""Runs the installed NumPy's tests with jitsort in place of its functions and methods.

Arguments go on to pytest. NumPy's tests need hypothesis.
"""
import collections
import ctypes
import functools
import gc
import importlib
import operator
import sys
import threading
from pathlib import Path

import jitsort
import numpy as np
import pytest
from jitsort import _native

# The least number of passing tests that must have called each. NumPy 2.4 has about twice as many.
FEWEST_CALLERS = {"sort": 6000, "argsort": 1500, "partition": 2000, "argpartition": 2000,
                  "median": 40, "nanmedian": 45, "quantile": 180, "nanquantile": 25,
                  "percentile": 180, "nanpercentile": 35}
# A call of these counts only if it ran one of the kernels' entries, since it may go to NumPy.
QUANTILES = {"nanmedian", "quantile", "nanquantile", "percentile", "nanpercentile"}
ENTRIES = ["quantiles", "sort", "argsort"]
FILES = ["_core/tests/test_multiarray.py", "_core/tests/test_datetime.py",
         "_core/tests/test_item_selection.py", "_core/tests/test_regression.py",
         "_core/tests/test_stringdtype.py", "_core/tests/test_custom_dtypes.py",
         "lib/tests/test_function_base.py", "lib/tests/test_nanfunctions.py",
         "ma/tests/test_core.py", "ma/tests/test_extras.py", "matrixlib/tests/test_interaction.py"]
# The five left out sort nothing. One wants median's signature to equal nanmedian's, where ours adds
# `return_indices`. Four read the signatures of ndarray's methods, which jitsort does not offer.
SELECTED = ("(sort or partition or median or quantile or percentile) "
            "and not (test_signature_match and median) and not test_array_method_signatures")


def as_method(name):
    """Some tests want a method to leave the items of a partition just as the function does."""
    function = getattr(jitsort, name)

    def with_indices(array, *arguments, **options):
        return np.ndarray.__array_wrap__(array, function(np.asarray(array), *arguments, **options))

    def in_place(array, *arguments, **options):
        operator.index(options.get("axis", -1))  # a method cannot flatten
        function(np.asarray(array), *arguments, **options, inplace=True)

    return with_indices if name.startswith("arg") else in_place


class Substitute:
    """A plugin that makes the swap, and counts the passing tests that call each of ours."""

    def __init__(self):
        self.callers = collections.Counter()
        self.called = set()
        self.thread = threading.local()
        methods, = gc.get_referents(np.ndarray.__dict__)  # the type refuses setattr
        for name in FEWEST_CALLERS:
            setattr(np, name, self.swapped(name, getattr(jitsort, name), getattr(np, name)))
            if name in methods:
                methods[name] = self.swapped(name, as_method(name), methods[name])
        ctypes.pythonapi.PyType_Modified(ctypes.py_object(np.ndarray))
        for name in ENTRIES:
            setattr(_native, name, self.watched(getattr(_native, name)))

    def watched(self, entry):
        def call(*arguments):
            self.thread.has_run_kernels = True
            return entry(*arguments)
        return call

    def swapped(self, name, ours, numpys):
        @functools.wraps(ours)
        def call(*arguments, **options):
            if getattr(self.thread, "is_in_jitsort", False):  # it has handed an array to NumPy
                return numpys(*arguments, **options)
            self.thread.is_in_jitsort, self.thread.has_run_kernels = True, False
            try:
                return ours(*arguments, **options)
            finally:
                self.thread.is_in_jitsort = False
                if self.thread.has_run_kernels or name not in QUANTILES:
                    self.called.add(name)
        return call

    def pytest_runtest_logreport(self, report):
        if report.when == "call" and report.passed:
            self.callers.update(self.called)
        self.called.clear()


def main():
    root = Path(np.__file__).parent
    # Importing this registers a dtype's loops with NumPy's own sort, which it looks up by name.
    importlib.import_module("numpy._core.tests.test_custom_dtypes")
    substitute = Substitute()
    status = pytest.main([*(str(root / name) for name in FILES), f"--rootdir={root}", "-q",
                          "-k", SELECTED, "--assert=plain", "--disable-warnings",
                          "-p", "no:cacheprovider", *sys.argv[1:]], [substitute])
    print(f"NumPy {np.__version__}: passing tests that called jitsort: {dict(substitute.callers)}")
    too_few = [name for name, least in FEWEST_CALLERS.items() if substitute.callers[name] < least]
    return status or (f"Too few tests called {', '.join(too_few)}." if too_few else 0)


if __name__ == "__main__":
    sys.exit(main())
