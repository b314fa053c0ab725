"""Times the Python module beside libjitsort.so and NumPy.

Usage: python_binding.py LIBRARY [PART...], where the parts are named in PARTS below.
"""
import ctypes
import os
import subprocess
import sys
import tempfile
import time

import jitsort
import ml_dtypes
import numpy as np

F32 = 6
SHAPES = [(62_500, 16), (1000, 1000), (1, 1_000_000)]
rng = np.random.default_rng(1)
library = ctypes.CDLL(sys.argv[1])
library.jitsort_sort_rows.argtypes = [ctypes.c_void_p, *[ctypes.c_size_t] * 3, ctypes.c_int,
                                      ctypes.c_uint, ctypes.c_void_p]


def random_keys(shape, dtype=np.float32):
    dtype = np.dtype(dtype)
    keys = np.empty(shape, dtype)
    if dtype.names:
        for name in dtype.names:
            keys[name] = random_keys(shape, dtype[name])
    elif dtype.kind == "c":
        keys.real, keys.imag = rng.random(shape), rng.random(shape)
    elif dtype.kind in "iu":
        keys[...] = rng.integers(np.iinfo(dtype).min, np.iinfo(dtype).max, shape)
    elif dtype.kind in "mM":
        keys[...] = rng.integers(0, 2**60, shape).view(dtype)
    else:
        keys[...] = rng.random(shape, np.float32 if dtype.itemsize <= 4 else np.float64)
    return keys


def race(sorters, make_keys, rounds, outcome=lambda keys, result: result):
    """The median time of each, in turn, on the same fresh keys. All must have the same outcome."""
    times = [[] for _ in sorters]
    work = make_keys()
    for _ in range(rounds):
        keys = make_keys()
        outcomes = set()
        for i in rng.permutation(len(sorters)):
            work[...] = keys
            start = time.perf_counter()
            result = sorters[i](work)
            times[i].append(time.perf_counter() - start)
            outcomes.add(np.asarray(outcome(keys, work if result is None else result)).tobytes())
            del result
        assert len(outcomes) == 1
    return np.median(times, axis=1)


def partitioned(kth, are_indices=False):
    """The outcome of a partition: the items between each two positions, sorted."""
    def outcome(keys, result):
        items = taken(keys, result) if are_indices else result
        cuts = np.unique([*kth, *np.add(kth, 1)])
        return np.concatenate([np.sort(piece) for piece in np.split(items, cuts, -1)], -1)
    return outcome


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
        "argpartition": ("argpartition(a, 3)", lambda a, result: a[result[3]] == np.sort(a)[3]),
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
            [lambda a: jitsort.sort(a, inplace=True), in_c, np.ndarray.sort],
            lambda: random_keys((1_000_000, 16)), 30)
    print(f"\nA million rows of 16 float32 in place: Python {ours * 1e3:.2f} ms, "
          f"C {native * 1e3:.2f} ms, NumPy {numpy * 1e3:.0f} ms\n"
          f"  Python / C = {ours / native:.2f} (target: 1.10)  {verdict(ours <= 1.1 * native)}")


def speed_up(name, make_keys, rounds=5):
    """NumPy's time over ours, for one call that is written the same for both."""
    def through(module):
        return lambda a: CALLS[name][0](module, a)
    ours, theirs = race([through(jitsort), through(np)], make_keys, rounds, *CALLS[name][1:])
    return theirs / ours


def taken(keys, indices):
    return np.take_along_axis(keys, indices, -1)


# Each call, and what must agree where that is not its result.
CALLS = {
    "sort": (lambda module, a: module.sort(a),),
    "sort, axis 0": (lambda module, a: module.sort(a, 0),),
    "sort, stable": (lambda module, a: module.sort(a, kind="stable"),),
    "argsort": (lambda module, a: module.argsort(a), taken),
    "argsort, stable": (lambda module, a: module.argsort(a, kind="stable"),),
    "partition": (lambda module, a: module.partition(a, 5), partitioned([5])),
    "argpartition": (lambda module, a: module.argpartition(a, 5), partitioned([5], True)),
    "median": (lambda module, a: module.median(a, -1),),
}


def by_shape():
    print("\nSpeed-up over NumPy on a million float32, by shape")
    print(" " * 17, *(f"{str(shape):>13}" for shape in SHAPES))
    for name in CALLS:
        print(f"  {name:15}", *(f"{speed_up(name, lambda: random_keys(shape), 9):12.1f}x"
                                for shape in SHAPES))


def with_nats(shape):
    times = random_keys(shape, "M8[ns]")
    times[rng.random(shape) < 0.01] = np.datetime64("NaT", "ns")
    return times


def by_dtype():
    shape = (1, 200_000)
    print(f"\nSpeed-up over NumPy on {shape[1]:,} items, by dtype")
    dtypes = {"float64": "f8", "int64": "i8", "datetime64": "M8[ns]", "timedelta64": "m8[ns]",
              "bfloat16": ml_dtypes.bfloat16, "complex64": "c8", "complex128": "c16",
              "int32, float32": "i4,f4", "int8, float64, int64": "i1,f8,i8"}
    makers = {name: lambda dtype=dtype: random_keys(shape, dtype) for name, dtype in dtypes.items()}
    makers["datetime64, 1% NaT"] = lambda: with_nats(shape)
    names = ["sort", "argsort", "argsort, stable", "partition", "argpartition", "median"]
    print(" " * 22, *(f"{name:>15}" for name in names))
    for label, make_keys in makers.items():
        has_mean = make_keys().dtype.kind != "M" and not make_keys().dtype.names
        print(f"  {label:20}", *(f"{speed_up(name, make_keys):14.1f}x"
                                 for name in (names if has_mean else names[:-1])))


def many_positions():
    n = 40_000
    print(f"\nEvenly spread positions among {n:,} items: time over that of our sort or argsort "
          "(target: 1, within 10%), and speed-up over NumPy")
    for dtype in ("int16", "float32", "float64"):
        for name, whole in (("partition", jitsort.sort), ("argpartition", jitsort.argsort)):
            for count in (1, 2, 4, 8, 16, 32, 200, 20_000):
                kth = (np.arange(count) * 2 + 1) * n // (2 * count)
                calls = [lambda a: getattr(jitsort, name)(a, kth), whole,
                         lambda a: getattr(np, name)(a, kth)]

                def at_positions(keys, result):
                    return (keys[result] if name == "argpartition" else result)[kth]

                ours, sort = race(calls[:2], lambda: random_keys(n, dtype), 101, at_positions)
                again, numpy = race(calls[::2], lambda: random_keys(n, dtype), 3, at_positions)
                print(f"  {name:12} {dtype:7} {count:6,} {ours / sort:5.2f}  "
                      f"{verdict(ours <= 1.1 * sort):6} {numpy / again:8.1f}x")
    kth = list(range(0, n, 2))
    ours, sort = race([lambda a: jitsort.partition(a, kth), jitsort.sort],
                      lambda: random_keys(n, "float64"), 101, lambda keys, result: result[kth])
    print(f"  partition of float64, with the {len(kth):,} in a list {ours / sort:5.2f}  "
          f"{verdict(ours <= 1.1 * sort)}")


def two_threads():
    print("\nSpeed-up from a second thread on 4 million float32, at the middle position")
    shapes = [(250_000, 16), (4000, 1000), (1, 4_000_000)]
    print(" " * 17, *(f"{str(shape):>13}" for shape in shapes))
    for name, call in {"partition": lambda *a, **b: jitsort.partition(*a, **b, inplace=True),
                       "argpartition": jitsort.argpartition}.items():
        times = [race([lambda a, count=count: call(a, shape[1] // 2, threads=count)
                       for count in (1, 2)], lambda: random_keys(shape), 9,
                      partitioned([shape[1] // 2], name == "argpartition")) for shape in shapes]
        print(f"  {name:15}", *(f"{one / two:12.1f}x" for one, two in times))


def in_runs(n, dtype, runs):
    """Sorted runs of one length or, for 1, one run with 1% of random keys after it."""
    keys = random_keys(n, dtype)
    for run in np.array_split(keys, runs) if runs > 1 else [keys[:n - n // 100]]:
        run.sort()
    return keys


RUN_SIZES = {1000: 101, 10_000: 51, 100_000: 11, 1_000_000: 5}  # with their rounds
RUN_DTYPES = ["int16", "int32", "float32", "int64", "float64"]


def presorted():
    print("\nSpeed-up over NumPy's stable sorts on keys that are mostly in order (target: 1)")
    print(" " * 37, *(f"{n:>10,}" for n in RUN_SIZES))
    for name in ("sort, stable", "argsort, stable"):
        for dtype in RUN_DTYPES:
            for runs in range(1, 6):
                ratios = [speed_up(name, lambda: in_runs(n, dtype, runs), rounds)
                          for n, rounds in RUN_SIZES.items()]
                print(f"  {name:15} {dtype:7} {f'{runs} runs' if runs > 1 else '1% appended':11}",
                      *(f"{ratio:9.1f}x" for ratio in ratios), verdict(min(ratios) >= 1))


def merging():
    print("\nSpeed-up of merge over NumPy's concatenate and stable sort in place (target: 1)")
    print(" " * 15, *(f"{n:>10,}" for n in RUN_SIZES))
    for dtype in RUN_DTYPES:
        for ratio in (1, 100):
            def halves(keys):
                middle = len(keys) * ratio // (ratio + 1)
                return keys[:middle], keys[middle:]

            def by_numpy(keys):
                both = np.concatenate(halves(keys))
                both.sort(kind="stable")
                return both

            def two_runs(n):
                return np.concatenate([np.sort(half) for half in halves(random_keys(n, dtype))])

            times = [race([lambda keys: jitsort.merge(*halves(keys)), by_numpy],
                          lambda: two_runs(n), rounds) for n, rounds in RUN_SIZES.items()]
            print(f"  {dtype:7} {ratio:3}:1", *(f"{numpy / ours:9.1f}x" for ours, numpy in times),
                  verdict(all(ours <= numpy for ours, numpy in times)))


PARTS = {"start": first_sort, "short": short_calls, "binding": million_rows, "shapes": by_shape,
         "dtypes": by_dtype, "positions": many_positions, "threads": two_threads,
         "runs": presorted, "merge": merging}
if unknown := set(sys.argv[2:]) - set(PARTS):
    sys.exit(f"unknown part {unknown.pop()!r}; choose from {', '.join(PARTS)}")
facts = jitsort.info()
print(f"{facts['cpu']} at {facts['level']}; Python {sys.version.split()[0]}, "
      f"NumPy {np.__version__}, ml_dtypes {ml_dtypes.__version__}")
jitsort.tune([np.float32, np.float64, np.int64, np.uint64, ml_dtypes.bfloat16])
for part in sys.argv[2:] or PARTS:
    PARTS[part]()
