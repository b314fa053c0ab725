"""Times the Python module beside libjitsort.so and NumPy. Usage: python_binding.py LIBRARY"""
import ctypes
import os
import subprocess
import sys
import tempfile
import time

import jitsort
import numpy as np

F32 = 6
rng = np.random.default_rng(1)
library = ctypes.CDLL(sys.argv[1])
library.jitsort_sort_rows.argtypes = [ctypes.c_void_p, *[ctypes.c_size_t] * 3, ctypes.c_int,
                                      ctypes.c_uint, ctypes.c_void_p]


def race(sorters, shape, rounds):
    """The median time of each, in turn, on the same fresh keys. All must agree."""
    times = [[] for _ in sorters]
    work = np.empty(shape, np.float32)
    for _ in range(rounds):
        keys = rng.random(shape, np.float32)
        results = {}
        for i in rng.permutation(len(sorters)):
            work[...] = keys
            start = time.perf_counter()
            result = sorters[i](work)
            times[i].append(time.perf_counter() - start)
            results[i] = np.array(work if result is None else result)
        assert all(np.array_equal(results[0], each) for each in results.values())
    return np.median(times, axis=1)


def verdict(is_met):
    return "met" if is_met else "MISSED"


def first_sort():
    code = """import time, numpy as np
keys = np.random.default_rng(1).random(1000)
start = time.perf_counter()
import jitsort
imported = time.perf_counter()
result = jitsort.sort(keys)
print(imported - start, time.perf_counter() - imported)
assert np.array_equal(result, np.sort(keys))"""
    times = [subprocess.check_output([sys.executable, "-c", code]).split() for _ in range(21)]
    milliseconds = 1e3 * np.array(times, float)
    importing, sorting = np.median(milliseconds, axis=0)
    both = np.median(milliseconds.sum(axis=1))
    print(f"\nA new process that has NumPy: import {importing:.2f} ms, first sort of 1,000 floats "
          f"{sorting:.2f} ms\n  together {both:.2f} ms (target: 5)  {verdict(both < 5)}")


def short_calls():
    print("\nOne call on 8 float32, the sort and any new array included (target: 1 us)")
    offsets = np.array([0, 3, 8])
    calls = {
        "sort, in place": ("sort(a, inplace=True)", lambda a, result: result == np.sort(a)),
        "sort": ("sort(a)", lambda a, result: result == np.sort(a)),
        "argsort": ("argsort(a)", lambda a, result: a[result] == np.sort(a)),
        "partition": ("partition(a, 3)", lambda a, result: result[3] == np.sort(a)[3]),
        "top_k": ("top_k(a, 3)", lambda a, result: a[result.indices] == np.sort(a)[:-4:-1]),
        "median": ("median(a)", lambda a, result: result == np.median(a)),
        "sort_segments": ("sort_segments(a, offsets)",
                          lambda a, result: result == np.append(np.sort(a[:3]), np.sort(a[3:]))),
    }
    for name, (call, is_right) in calls.items():
        # Compiled, so that no lambda stands between the loop and the call.
        loop = compile(f"[jitsort.{call} for a in rows]", name, "eval")
        best = float("inf")
        for _ in range(50):
            keys = rng.random((200, 8), np.float32)
            names = {"jitsort": jitsort, "rows": list(keys.copy()), "offsets": offsets}
            start = time.perf_counter()
            results = eval(loop, names)
            best = min(best, (time.perf_counter() - start) / len(keys))
            assert all(map(np.all, map(is_right, keys, results)))
        print(f"  {name:15} {best * 1e9:5.0f} ns  {verdict(best < 1e-6)}")


def million_rows():
    def in_c(rows):
        assert library.jitsort_sort_rows(rows.ctypes.data, len(rows), 16, 16, F32, 0, None) == 0

    # The two copies of the library get the same kernels, so that only the binding differs.
    with tempfile.TemporaryDirectory() as folder:
        os.environ["JITSORT_PROFILE"] = f"{folder}/profile"
        os.environ["JITSORT_AUTOTUNE"] = "eager"  # for the C copy, which has made no call yet
        jitsort.tune(np.float32, save=os.environ["JITSORT_PROFILE"])
        ours, native, numpy = race(
            [lambda a: jitsort.sort(a, inplace=True), in_c, np.ndarray.sort], (1_000_000, 16), 30)
    print(f"\nA million rows of 16 float32 in place: Python {ours * 1e3:.2f} ms, "
          f"C {native * 1e3:.2f} ms, NumPy {numpy * 1e3:.0f} ms\n"
          f"  Python / C = {ours / native:.2f} (target: 1.10)  {verdict(ours <= 1.1 * native)}")


def beside_numpy():
    print("\nSpeed-up over NumPy on a million float32, by shape")
    pairs = {
        "sort": (jitsort.sort, np.sort),
        "sort, axis 0": (lambda a: jitsort.sort(a, 0), lambda a: np.sort(a, 0)),
        "argsort": (jitsort.argsort, lambda a: np.argsort(a, kind="stable")),
        "partition": (lambda a: jitsort.partition(a, 5)[:, 5], lambda a: np.partition(a, 5)[:, 5]),
        "median": (lambda a: jitsort.median(a, -1), lambda a: np.median(a, -1)),
    }
    shapes = [(62_500, 16), (1000, 1000), (1, 1_000_000)]
    print(" " * 17, *(f"{str(shape):>13}" for shape in shapes))
    for name, pair in pairs.items():
        times = [race(pair, shape, 5) for shape in shapes]
        print(f"  {name:15}", *(f"{theirs / ours:12.1f}x" for ours, theirs in times))


facts = jitsort.info()
print(f"{facts['cpu']} at {facts['level']}; "
      f"Python {sys.version.split()[0]}, NumPy {np.__version__}")
first_sort()
jitsort.tune(np.float32)
short_calls()
million_rows()
beside_numpy()
