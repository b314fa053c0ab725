"""Times the Python module beside libjitsort.so and NumPy. Usage: python_binding.py LIBRARY"""
import ctypes
import sys
import time

import jitsort
import numpy as np

F32 = 6
rng = np.random.default_rng(1)
library = ctypes.CDLL(sys.argv[1])
library.jitsort_sort_rows.argtypes = [ctypes.c_void_p, *[ctypes.c_size_t] * 3, ctypes.c_int,
                                      ctypes.c_uint, ctypes.c_void_p]


def race(sorters, shape, rounds):
    """The best time of each, in turn, on the same fresh keys. All must agree."""
    best = [float("inf")] * len(sorters)
    work = np.empty(shape, np.float32)
    for turn in range(rounds):
        keys = rng.random(shape, np.float32)
        results = {}
        for i in np.roll(range(len(sorters)), turn):
            work[...] = keys
            start = time.perf_counter()
            result = sorters[i](work)
            best[i] = min(best[i], time.perf_counter() - start)
            results[i] = np.array(work if result is None else result)
        assert all(np.array_equal(results[0], each) for each in results.values())
    return best


def verdict(is_met):
    return "met" if is_met else "MISSED"


def short_calls():
    print("\nOne call on 8 float32, the sort, the loop and any new array included (target: 1 us)")
    offsets = np.array([0, 3, 8])
    calls = {
        "sort, in place": (lambda a: jitsort.sort(a, inplace=True), np.sort),
        "sort": (jitsort.sort, np.sort),
        "argsort": (jitsort.argsort, lambda a: np.argsort(a, kind="stable")),
        "partition": (lambda a: jitsort.partition(a, 3)[3], lambda a: np.sort(a)[3]),
        "top_k": (lambda a: jitsort.top_k(a, 3)[0], lambda a: np.sort(a)[:-4:-1]),
        "median": (jitsort.median, np.median),
        "sort_segments": (lambda a: jitsort.sort_segments(a, offsets),
                          lambda a: np.append(np.sort(a[:3]), np.sort(a[3:]))),
    }
    for name, (call, reference) in calls.items():
        best = float("inf")
        for _ in range(30):
            rows = list(rng.random((500, 8), np.float32))
            expected = list(map(reference, rows))
            start = time.perf_counter()
            results = list(map(call, rows))
            best = min(best, (time.perf_counter() - start) / len(rows))
            assert np.array_equal(results, expected)
        print(f"  {name:15} {best * 1e9:5.0f} ns  {verdict(best < 1e-6)}")


def million_rows():
    def in_c(rows):
        assert library.jitsort_sort_rows(rows.ctypes.data, len(rows), 16, 16, F32, 0, None) == 0

    ours, native, numpy = race([lambda a: jitsort.sort(a, inplace=True), in_c, np.ndarray.sort],
                               (1_000_000, 16), 12)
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
print(f"{facts['cpu']} at {facts['level']}; Python {sys.version.split()[0]}, NumPy {np.__version__}")
short_calls()
million_rows()
beside_numpy()
