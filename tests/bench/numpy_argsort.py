"""Times jitsort.argsort beside NumPy's stable and default argsort, which should be current.

Each figure is the faster of NumPy's two over ours, and the target is 1.
"""
import time
from collections.abc import Callable
from functools import partial

import jitsort
import numpy as np

SIZES = [100, 1000, 10_000, 100_000, 1_000_000, 16_000_000]
TYPES = ["i1", "u2", "u4", "f4", "i8", "f8"]
ITEMS_PER_ROUND = 50_000  # more than a branch predictor can learn
rng = np.random.default_rng(1)


def in_runs(n: int, ends: list[int]) -> np.ndarray:
    keys = rng.random(n)
    for first, end in zip([0, *ends], ends):
        keys[first:end].sort()
    return keys


# Each gives n numbers from 0 to 1.
PATTERNS: dict[str, Callable[[int], np.ndarray]] = {
    "random": lambda n: rng.random(n),
    "2 values": lambda n: rng.choice(rng.random(2), n),
    "200 values": lambda n: rng.choice(rng.random(200), n),
    "sorted": lambda n: in_runs(n, [n]),
    "reversed": lambda n: in_runs(n, [n])[::-1],
    "appended": lambda n: in_runs(n, [n - n // 100]),
    "two-runs": lambda n: in_runs(n, [n // 2, n]),
    "five-runs": lambda n: in_runs(n, [n * i // 5 for i in range(1, 6)]),
    "organ-pipe": lambda n: np.minimum(2 * np.arange(n), 2 * (n - np.arange(n)) - 1) / (n + 1),
    "sawtooth": lambda n: np.arange(n) % (n // 16 + 1) / (n // 16 + 1),
}


def as_keys(fractions: np.ndarray, dtype: np.dtype) -> np.ndarray:
    if dtype.kind == "f":
        return (2 * fractions - 1).astype(dtype)
    limits = np.iinfo(dtype)
    return (limits.min + fractions * float(limits.max - limits.min)).astype(dtype)


def speed_up(pattern: Callable[[int], np.ndarray], dtype: np.dtype, n: int) -> float:
    calls: list[Callable[[np.ndarray], np.ndarray]] = [
        jitsort.argsort, partial(np.argsort, kind="stable"), np.argsort]
    best = [float("inf")] * len(calls)
    for _ in range(5 if n <= 100_000 else 2):
        arrays = [as_keys(pattern(n), dtype) for _ in range(max(1, ITEMS_PER_ROUND // n))]
        for i, call in enumerate(calls):
            start = time.perf_counter()
            for keys in arrays:
                call(keys)
            best[i] = min(best[i], time.perf_counter() - start)
        if not all(np.array_equal(calls[0](keys), calls[1](keys)) for keys in arrays):
            raise AssertionError(f"jitsort gave a wrong result for {n} of {dtype}")
    return min(best[1:]) / best[0]


def main() -> None:
    print(f"NumPy {np.__version__:12}", *(f"{n:>11,}" for n in SIZES))
    for dtype in map(np.dtype, TYPES):
        for name, pattern in PATTERNS.items():
            ratios = [speed_up(pattern, dtype, n) for n in SIZES]
            print(f"{dtype.name:8}{name:10}", *(f"{ratio:11.2f}" for ratio in ratios),
                  "" if min(ratios) >= 1 else "MISSED", flush=True)


if __name__ == "__main__":
    main()
