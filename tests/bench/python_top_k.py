"""Times jitsort.top_k beside torch.topk and numpy.argpartition, and measures its extra memory.

Usage: python_top_k.py [--heap RESULTS.json] [PART...], where a part is float32, float64 or memory.
A heap in Python would be no peer, so its times come from `jitsort_bench --suite top-k`.
"""
import argparse
import json
import subprocess
import sys
import time

import jitsort
import numpy as np
import torch

SIZES = [100, 1000, 10_000, 30_000, 128_000, 1_000_000, 10_000_000]
COUNTS = [1, 5, 10, 32, 64]
BYTES_IN_CACHE = 256 << 10
LEAD_OVER_PEERS = 2
MOST_EXTRA_KIB = 1024
rng = np.random.default_rng(1)


def by_jitsort(keys, k):
    return jitsort.top_k(keys, k)


def by_numpy(keys, k):
    indices = np.argpartition(keys, -k)[..., -k:]
    values = np.take_along_axis(keys, indices, -1)
    order = np.argsort(-values)
    return np.take_along_axis(values, order, -1), np.take_along_axis(indices, order, -1)


def by_numpy_for_one_row(keys, k):
    indices = np.argpartition(keys, -k)[-k:]
    indices = indices[np.argsort(-keys[indices])]
    return keys[indices], indices


def race(keys, k, is_a_call_a_row):
    """The best time of each for a row, in ns. Short rows are drawn afresh for each round."""
    tensor = torch.from_numpy(keys)
    calls = {"jitsort": (by_jitsort, keys), "torch": (torch.topk, tensor),
             "numpy": (by_numpy_for_one_row if is_a_call_a_row else by_numpy, keys)}
    is_large = keys.nbytes > 8 * BYTES_IN_CACHE
    best = dict.fromkeys(calls, np.inf)
    for _ in range(2 if is_large else 7):
        if not is_large:
            rng.random(dtype=keys.dtype, out=keys)
        outcomes = set()
        for name, (call, data) in calls.items():
            arrays = list(data) if is_a_call_a_row else [data]
            keys.max()
            start = time.perf_counter()
            results = [call(array, k) for array in arrays]
            best[name] = min(best[name], (time.perf_counter() - start) * 1e9 / len(keys))
            values, indices = (np.vstack([one[i] for one in results]) for i in (0, 1))
            assert np.array_equal(np.take_along_axis(keys, indices, -1), values)
            outcomes.add(values.tobytes())
        assert len(outcomes) == 1
    return best


def heap_times(path, dtype):
    if path is None:
        return {}
    with open(path) as file:
        rows = json.load(file)[f"top-k f{8 * dtype.itemsize}, ns a row"]
    # The first of a size is the one in cache.
    return {(row["n"], row["k"]): row["heap_ns"] for row in reversed(rows)}


def verdict(is_met):
    return "met" if is_met else "MISSED"


def speed(dtype, heap_path):
    heap = heap_times(heap_path, dtype)
    print(f"\n{dtype}, ns a row; the ratio is to the faster of torch and NumPy\n"
          f"{'n':>9} {'k':>3} {'rows a call':>11} {'jitsort':>10} {'torch':>10} {'numpy':>10} "
          f"{'ratio':>6} {'heap, C++':>10}")
    ratios = []
    for n in SIZES:
        keys = rng.random((max(BYTES_IN_CACHE // dtype.itemsize // n, 1), n), dtype)
        for rows in sorted({1, len(keys)}):
            for k in COUNTS:
                ns = race(keys, k, rows == 1)
                ratios.append(min(ns["torch"], ns["numpy"]) / ns["jitsort"])
                print(f"{n:9} {k:3} {rows:11} {ns['jitsort']:10.0f} {ns['torch']:10.0f} "
                      f"{ns['numpy']:10.0f} {ratios[-1]:6.1f} {heap.get((n, k), np.nan):10.0f}")
    print(f"  worst ratio {min(ratios):.1f} (target: {LEAD_OVER_PEERS})  "
          f"{verdict(min(ratios) >= LEAD_OVER_PEERS)}")


def memory():
    code = """import sys, jitsort, numpy as np
def kib(field):
    return int(open("/proc/self/status").read().split(field + ":")[1].split()[0])
keys = np.random.default_rng(1).random(int(sys.argv[1]), sys.argv[2])
jitsort.top_k(keys[:1000], 5)
before = kib("VmRSS")
best = jitsort.top_k(keys, 64, threads=int(sys.argv[3]))
print(kib("VmHWM") - before)
assert best.values[0] == keys.max()"""
    print(f"\nPeak extra memory of a top 64 with indices (target: {MOST_EXTRA_KIB} KiB a thread)")
    for n in (10 * SIZES[3], 10 * SIZES[-1]):
        for dtype, threads in (("float32", 1), ("float64", 1), ("float64", 2)):
            extra = int(subprocess.check_output(
                [sys.executable, "-c", code, str(n), dtype, str(threads)]))
            print(f"  {n:9} {dtype}, threads={threads}: {extra:5} KiB  "
                  f"{verdict(extra <= threads * MOST_EXTRA_KIB)}")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--heap", metavar="RESULTS.json")
    parser.add_argument("parts", nargs="*", default=["float32", "float64", "memory"])
    arguments = parser.parse_args()
    torch.set_num_threads(1)
    print(f"jitsort {jitsort.__version__}, NumPy {np.__version__}, torch {torch.__version__}")
    for part in arguments.parts:
        memory() if part == "memory" else speed(np.dtype(part), arguments.heap)


if __name__ == "__main__":
    main()
