"""Times sort_indices beside PyArrow, Polars and DuckDB, and lexsort and unique beside NumPy.

Every call has one thread but in the part "threads". Short inputs come as many different ones, so
that no branch predictor learns them. Every result is checked. A ratio is the peer's time over ours.
"""
import argparse
import functools
import importlib
import math
import sys
import tempfile
from pathlib import Path

import jitsort
import numpy as np
from python_racing import check, chosen_parts, in_new_process, peer, race, report, rng, verdict

sys.path.append(str(Path(__file__).parents[1] / "python"))
import real_text  # noqa: E402

SIZES = (1000, 10_000, 100_000, 1_000_000, 10_000_000)
ROWS_A_ROUND = 100_000
UP, DOWN = "ascending", "descending"


@functools.cache
def peers():
    """Polars reads its thread count when it is imported."""
    pa, pl, duckdb = peer("pyarrow"), peer("polars"), peer("duckdb")
    print()
    pa.set_cpu_count(1)
    return pa, importlib.import_module("pyarrow.compute"), pl, duckdb.connect(config={"threads": 1})


def text(kind, **options):
    return lambda n: peers()[0].array(kind(rng, n, **options), "large_string")


def integers(bound, dtype=np.int64):
    return lambda n: rng.integers(0, bound, n, dtype)


def floats(n):
    return rng.normal(size=n)


def prices(n):
    return rng.lognormal(3, 1, n).round(2)


def times(n):
    return np.datetime64("2020-01-01", "us") + rng.integers(0, 10**8, n) * 10**6


def identifiers(n):
    return peers()[0].array(np.char.add("customer-", rng.integers(0, 10**9, n).astype("U9")))


def with_nulls(column):
    return lambda n: peers()[1].if_else(rng.random(n) < 0.1, None, column(n))


STRINGS = {"words": text(real_text.words), "two words": text(real_text.phrases),
           "paths": text(real_text.paths), "names": text(real_text.names),
           "20 names": text(real_text.names, distinct=20), "identifiers": identifiers,
           "words with nulls": with_nulls(text(real_text.words))}
TABLES = {
    "name, float": [(STRINGS["names"], UP), (floats, DOWN)],
    "integer, word": [(integers(100, np.int32), UP), (STRINGS["words"], UP)],
    "integer, integer": [(integers(1000), UP), (integers(2**40), UP)],
    "name, name, time": [(STRINGS["20 names"], UP), (STRINGS["names"], UP), (times, DOWN)],
    "bool, price, path": [(lambda n: rng.random(n) < 0.3, DOWN), (prices, UP),
                          (STRINGS["paths"], UP)],
    "four with nulls": [(with_nulls(STRINGS["20 names"]), UP), (with_nulls(integers(50)), DOWN),
                        (with_nulls(prices), UP), (with_nulls(STRINGS["words"]), UP)],
}


def race_over(inputs, calls, n):
    """Nanoseconds a row for each call, which takes one of the inputs, and all their results."""
    rounds = 7 if n < 10**6 else 3 if n < 10**7 else 1
    seconds, results = race([lambda call=call: [call(one) for one in inputs] for call in calls],
                            rounds)
    return [time / len(inputs) / n * 1e9 for time in seconds], results


def inputs_of(make, n):
    return [make(n) for _ in range(max(ROWS_A_ROUND // n, 1))]


def arrow_table(columns, n):
    return peers()[0].table({f"c{i}": make(n) for i, (make, _) in enumerate(columns)})


def keys_of(columns):
    return [(f"c{i}", order) for i, (_, order) in enumerate(columns)]


def race_table(label, columns, n):
    """Returns the ratio to the faster of PyArrow and Polars, for the slower of our two inputs."""
    _, pc, pl, database = peers()
    keys = keys_of(columns)
    names, descending = [name for name, _ in keys], [order == DOWN for _, order in keys]
    inputs = []
    for i, table in enumerate(inputs_of(functools.partial(arrow_table, columns), n)):
        database.register("given", table).execute(f"create or replace table t{i} as from given")
        inputs.append((table, pl.from_arrow(table), f"t{i}"))
    clause = ", ".join(f"{name} {'desc' if order == DOWN else 'asc'} nulls last"
                       for name, order in keys)

    def by_polars(one):
        if len(keys) == 1:
            return one[1].get_column("c0").arg_sort(nulls_last=True)
        return one[1].select(pl.arg_sort_by(names, descending=descending, nulls_last=True,
                                            maintain_order=True)).to_series()

    (from_arrow, from_polars, arrow, polars, duckdb), results = race_over(inputs, [
        lambda one: jitsort.sort_indices(one[0], keys),
        lambda one: jitsort.sort_indices(one[1], keys),
        lambda one: pc.sort_indices(one[0], keys), by_polars,
        lambda one: database.execute(f"select rowid from {one[2]} order by {clause}, rowid")
        .fetchnumpy()["rowid"]], n)
    for orders in zip(*results):
        for order in orders[1:]:
            check(orders[0], np.asarray(order))
    ours = max(from_arrow, from_polars)
    print(f"  {label:18} {n:10,} {from_arrow:7.1f} {from_polars:7.1f} {arrow:8.1f} {polars:8.1f} "
          f"{duckdb:8.1f} {min(arrow, polars) / ours:6.2f}x {duckdb / ours:6.2f}x", flush=True)
    return min(arrow, polars) / ours


def race_tables(cases, options, targets):
    peers()
    print("ns a row: jitsort on PyArrow's table and on Polars', PyArrow, Polars, DuckDB; then the "
          "slower of ours over the faster of those two, and over DuckDB")
    report([race_table(label, columns, n) for label, columns in cases.items()
            for n in options.sizes], *targets)


def one_string_column(options):
    race_tables({label: [(make, UP)] for label, make in STRINGS.items()}, options, (2.5, 1.3))


def mixed_columns(options):
    race_tables(TABLES, options, (3, 1.5))


def beside_numpy(title, cases, call, options, target):
    print(f"\n{title}, ns a row: jitsort, NumPy")
    ratios = []
    for label, make in cases.items():
        for n in options.sizes:
            (ours, theirs), results = race_over(inputs_of(make, n), [
                functools.partial(call, jitsort), functools.partial(call, np)], n)
            for actual, expected in zip(*results):
                for pair in zip(actual, expected, strict=True):
                    assert np.array_equal(*pair)
            ratios.append(theirs / ours)
            print(f"  {label:24} {n:10,} {ours:7.1f} {theirs:8.1f} {ratios[-1]:6.2f}x", flush=True)
    mean = np.exp(np.mean(np.log(ratios)))
    judged = "" if target is None else f" (target: {target}) {verdict(mean >= target)}"
    print(f"  geometric mean {mean:.2f}{judged}; least {min(ratios):.2f}")


def fixed_width(kind, dtype):
    return lambda n: kind(rng, n).astype(dtype)


def lexsort(options):
    def keys(*columns):
        return lambda n: [make(n) for make in columns]

    beside_numpy("lexsort", {
        "two integers": keys(integers(2**31), integers(1000)),
        "float within integer": keys(floats, integers(100, np.int32)),
        "two floats": keys(floats, prices),
        "three small integers": keys(*[integers(100)] * 3),
        "float within name": keys(floats, fixed_width(real_text.names, str)),
    }, lambda module, columns: [module.lexsort(columns)], options, 15)


def unique(options):
    beside_numpy("unique with inverse and counts", {
        "1,000 integers": integers(1000),
        "integers below n": lambda n: rng.integers(0, n, n),
        "random integers": integers(2**63),
        "n / 10 random integers": lambda n: rng.choice(rng.integers(0, 2**63, n // 10), n),
        "floats": floats, "prices": prices, "names": fixed_width(real_text.names, str),
    }, lambda module, items: module.unique(items, False, True, True), options, 4)
    beside_numpy("unique rows", {"three integers": lambda n: rng.integers(0, 100, (n, 3))},
                 lambda module, rows: module.unique(rows, False, True, True, 0),
                 argparse.Namespace(sizes=[n for n in options.sizes if n <= 10**6]), None)


def numpy_strings(options):
    beside_numpy("stable argsort of two words", {
        name: fixed_width(real_text.phrases, dtype)
        for name, dtype in {"str": str, "StringDType": "T", "object": object}.items()
    }, lambda module, items: [module.argsort(items, stable=True)],
        argparse.Namespace(sizes=[n for n in options.sizes if n <= 10**6]), None)


def first_rows(options):
    _, pc, pl, _ = peers()
    n = min(max(options.sizes), 10**6)
    print(f"\nthe first 100 of {n:,} rows, ns a row: jitsort, its whole sort, PyArrow, Polars")
    for label, columns in {"two words": [(STRINGS["two words"], UP)], **TABLES}.items():
        table, keys = arrow_table(columns, n), keys_of(columns)
        frame = pl.from_arrow(table)
        (ours, whole, *theirs), results = race_over([table], [
            lambda _: jitsort.sort_indices(table, keys, limit=100),
            lambda _: jitsort.sort_indices(table, keys)[:100],
            lambda _: pc.select_k_unstable(table, 100, keys),
            lambda _: frame.bottom_k(100, by=table.column_names,
                                     reverse=[order == DOWN for _, order in keys])], n)
        check(results[0][0], results[1][0])
        assert table.take(results[0][0]) == table.take(results[2][0])
        print(f"  {label:18} {ours:7.1f} {whole:7.1f} {theirs[0]:8.1f} {theirs[1]:8.1f} "
              f"{min(theirs) / ours:6.2f}x")


def threads(options):
    n = min(max(options.sizes), 10**6)
    print(f"\ntwo threads over one, {n:,} rows")
    for label, columns in {"paths": [(STRINGS["paths"], UP)], **TABLES}.items():
        (one, two), results = race_over([arrow_table(columns, n)], [
            functools.partial(jitsort.sort_indices, sort_keys=keys_of(columns), threads=count)
            for count in (1, 2)], n)
        check(*results)
        print(f"  {label:18} {one / two:6.2f}x")


IN_NEW_PROCESS = """
import re, sys, time, numpy as np, pyarrow as pa, pyarrow.compute as pc
def status(name):
    return 1024 * int(re.search(name + r":\\s*(\\d+)", open("/proc/self/status").read())[1])
table = pa.ipc.open_file(pa.OSFile(sys.argv[1])).read_all()
keys = [(name, "ascending") for name in table.column_names]
open("/proc/self/clear_refs", "w").write("5")
before, start = status("VmRSS"), time.perf_counter()
if sys.argv[2] == "jitsort":
    import jitsort
order = (jitsort if sys.argv[2] == "jitsort" else pc).sort_indices(table, keys)
print(time.perf_counter() - start, status("VmHWM") - before, np.asarray(order)[::97].sum())
"""


def growth(options):
    pa = peers()[0]
    print("\na new process: ms for the import and the first call, and PyArrow's for its call; "
          "bytes a row, with the result's 8; then time over n log n, and memory over n, beside the "
          "size before")
    for label, columns in {"two words": [(STRINGS["two words"], UP)],
                           "paths": [(STRINGS["paths"], UP)],
                           "name, name, time": TABLES["name, name, time"]}.items():
        before = None
        for n in options.sizes:
            table = arrow_table(columns, n)
            with tempfile.NamedTemporaryFile() as file:
                with pa.ipc.new_file(file.name, table.schema) as writer:
                    writer.write(table)
                ours = np.median([in_new_process(IN_NEW_PROCESS, file.name, "jitsort")
                                  for _ in range(3)], 0)
                theirs = in_new_process(IN_NEW_PROCESS, file.name, "pyarrow")
            assert ours[2] == theirs[2]
            now = np.array([ours[0] / (n * math.log(n)), ours[1] / n])
            grown = "" if before is None else "".join(
                f" {ratio:5.2f} {verdict(ratio <= 1.005)}" for ratio in now / before)
            print(f"  {label:18} {n:10,} {ours[0] * 1e3:8.1f} {theirs[0] * 1e3:8.1f} "
                  f"{now[1]:7.1f}{grown}", flush=True)
            before = now


PARTS = {"strings": one_string_column, "columns": mixed_columns, "lexsort": lexsort,
         "unique": unique, "numpy-strings": numpy_strings, "limit": first_rows,
         "threads": threads, "growth": growth}


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sizes", nargs="+", type=int, default=SIZES, help="the numbers of rows")
    options, parts = chosen_parts(parser, PARTS)
    for run in parts:
        run(options)


if __name__ == "__main__":
    main()
