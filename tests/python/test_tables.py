"""sort_indices beside PyArrow and DuckDB, on seeded tables and on real text."""
import datetime
import decimal
import subprocess
import sys

import duckdb
import jitsort
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.compute as pc
import pytest
import real_text

ORDERS = ["ascending", "descending"]
PLACEMENTS = ["at_end", "at_start"]
INTEGERS = [pa.int8(), pa.uint8(), pa.int16(), pa.uint16(), pa.int32(), pa.uint32(), pa.int64(),
            pa.uint64()]
TIMES = [pa.date32(), pa.time32("ms"), pa.time64("ns"), pa.timestamp("us", "Europe/Paris"),
         pa.timestamp("s"), pa.duration("ns"), pa.date64()]


def pick(rng, choices):
    return choices[rng.integers(len(choices))]


def random_bytes(rng, n, width=None):
    """From a few letters, so that many share prefixes, with zeros and invalid UTF-8."""
    stem = rng.bytes(pick(rng, [0, 0, 3, 20, 300])) if width is None else b""
    letters = np.array([0, 1, 97, 255], np.uint8)
    return [stem[:pick(rng, [len(stem), len(stem), rng.integers(len(stem) + 1)])]
            + rng.choice(letters, rng.integers(20) if width is None else width).tobytes()
            for _ in range(n)]


def random_values(rng, n):
    """An array that jitsort gets, and one in the same order that PyArrow can sort."""
    kind = rng.integers(8)
    if kind == 0:
        dtype = np.dtype(pick(rng, INTEGERS).to_pandas_dtype())
        values = pa.array(np.frombuffer(rng.bytes(n * dtype.itemsize), dtype))
    elif kind == 1:
        special = [np.nan, -np.nan, np.inf, -np.inf, 0.0, -0.0]
        items = np.where(rng.random(n) < 0.2, rng.choice(special, n), rng.normal(size=n))
        values = pa.array(items.astype(pick(rng, ["f2", "f4", "f8"])))
        return values, values.cast(pa.float64())
    elif kind == 2:
        values = pa.array(rng.random(n) < 0.5)
    elif kind == 3:
        unit = pick(rng, TIMES)
        values = pa.array(rng.integers(-10**6, 10**6, n, f"i{unit.byte_width}")).view(unit)
    elif kind == 4:
        make, digits = pick(rng, [(pa.decimal32, 9), (pa.decimal64, 18), (pa.decimal128, 15),
                                  (pa.decimal128, 38), (pa.decimal256, 76)])
        numbers = [decimal.Decimal(int.from_bytes(rng.bytes(32)) % 10**rng.integers(digits).item()
                                   * pick(rng, [-1, 1])) for _ in range(n)]
        return pa.array(numbers, make(digits, 0)), pa.array(numbers, pa.decimal256(76, 0))
    elif kind == 5:
        width = pick(rng, [1, 3, 8, 21])
        values = pa.array(random_bytes(rng, n, width), pa.binary(width))
    else:
        strings = random_bytes(rng, n)
        layout = pick(rng, [pa.binary(), pa.large_binary(), pa.binary_view()])
        return pa.array(strings, layout), pa.array(strings, pa.binary())
    return values, values


def taken(values, indices):
    if values.type == pa.binary_view():
        return values.cast(pa.binary()).take(indices).cast(values.type)
    return values.take(indices)


def random_column(rng, n):
    """In chunks that are slices, perhaps with nulls, and perhaps with dictionaries."""
    distinct = pick(rng, [1, 3, 40, 600])
    values, plain = random_values(rng, distinct)
    if rng.random() < 0.3:
        some = pa.array(np.arange(distinct), mask=rng.random(distinct) < 0.2)
        values, plain = taken(values, some), plain.take(some)
    skipped = rng.integers(12)
    indices = pa.array(rng.integers(distinct, size=skipped + n),
                       mask=rng.random(skipped + n) < pick(rng, [0, 0, 0.2, 1]))
    cuts = [skipped, *np.sort(rng.integers(skipped, skipped + n + 1, pick(rng, [0, 0, 4]))),
            skipped + n]
    forms = [taken(values, indices)]
    if rng.random() < 0.3:
        index_type = pick(rng, INTEGERS[2:] if distinct > 100 else INTEGERS)
        backwards = taken(values, pa.array(np.arange(distinct)[::-1]))
        forms = [pa.DictionaryArray.from_arrays(indices.cast(index_type), values),
                 pa.DictionaryArray.from_arrays(pc.subtract(distinct - 1, indices).cast(index_type),
                                                backwards)]
    chunks = [pick(rng, forms)[start:end] for start, end in zip(cuts, cuts[1:])]
    return pa.chunked_array(chunks), plain.take(indices[skipped:])


def by_pyarrow(table, keys):
    return pc.sort_indices(table, keys).to_numpy()


def by_duckdb(table, keys):
    clause = ", ".join(f"{name} {order[:-6]} nulls {'last' if place == 'at_end' else 'first'}"
                       for name, order, place in keys)
    numbered = table.append_column("i", pa.array(np.arange(len(table))))
    return duckdb.from_arrow(numbered).order(f"{clause}, i").select("i").fetchnumpy()["i"]


class Stream:
    def __init__(self, table):
        self.table = table

    def __arrow_c_stream__(self, requested_schema=None):
        return self.table.__arrow_c_stream__()


@pytest.mark.parametrize("seed", range(150))
def test_seeded_tables_of_every_type_sort_as_in_pyarrow(seed):
    rng = np.random.default_rng(seed)
    n = pick(rng, [0, 1, 2, 9, 100, 700, 5000, 20_000])
    columns = {f"c{i}": random_column(rng, n) for i in range(rng.integers(1, 5))}
    table, plain = (pa.table({name: pair[i] for name, pair in columns.items()}) for i in (0, 1))
    keys = [(name, pick(rng, ORDERS), pick(rng, PLACEMENTS))
            for name in rng.permutation([*columns]).tolist()]
    expected = by_pyarrow(plain, keys)
    assert np.array_equal(jitsort.sort_indices(table, keys), expected)
    assert np.array_equal(jitsort.sort_indices(Stream(table), keys, threads=2), expected)
    limit = pick(rng, [0, 1, 10, 500, n + 1])
    assert np.array_equal(jitsort.sort_indices(table, keys, limit=limit), expected[:limit])


@pytest.fixture(scope="module")
def real_table():
    rng, n = np.random.default_rng(1), 70_000
    return pa.table({"word": pa.array(real_text.words(rng, n), mask=rng.random(n) < 0.05),
                     "path": real_text.paths(rng, n, 30_000), "name": real_text.names(rng, n),
                     "age": pa.array(rng.integers(100, size=n), mask=rng.random(n) < 0.1),
                     "price": rng.lognormal(size=n).round(1)})


@pytest.mark.parametrize("names", ["word", "path", "name", "name age word", "price path",
                                   "age name price path"])
def test_real_text_sorts_as_in_pyarrow_and_duckdb(real_table, names):
    rng = np.random.default_rng(len(names))
    for order in ORDERS:
        keys = [(name, pick(rng, ORDERS) if i else order, pick(rng, PLACEMENTS))
                for i, name in enumerate(names.split())]
        expected = by_pyarrow(real_table, keys)
        assert np.array_equal(by_duckdb(real_table, keys), expected)
        for table in (real_table, pl.from_arrow(real_table), real_table.to_pandas(),
                      duckdb.from_arrow(real_table), real_table.to_reader(9999)):
            assert np.array_equal(jitsort.sort_indices(table, keys), expected)
        assert np.array_equal(jitsort.sort_indices(real_table, keys, threads=2), expected)
        assert np.array_equal(jitsort.sort_indices(real_table, keys, limit=50, threads=2),
                              expected[:50])


def test_null_placement_overrides_the_keys_and_takes_nans_along():
    table = pa.table({"x": [1.0, None, np.nan, -0.0, 0.0, 2.0]})
    keys = [("x", "descending", "at_end")]
    assert jitsort.sort_indices(table, keys).tolist() == [5, 0, 3, 4, 2, 1]
    order = jitsort.sort_indices(table, keys, null_placement="at_start")
    assert order.tolist() == [1, 2, 5, 0, 3, 4]
    assert jitsort.sort_indices(table, "x").dtype == np.intp


def test_a_single_column_needs_no_keys():
    items = ["b", None, "a\0", "a", ""]
    for column in (pa.array(items), pa.chunked_array([items[:2], items[2:]]), pl.Series(items),
                   pd.Series(items), pd.Series(items, dtype=object), items,
                   np.array(items, np.dtypes.StringDType(na_object=None))):
        assert jitsort.sort_indices(column).tolist() == [4, 3, 2, 0, 1]
        assert jitsort.sort_indices(column, [("any", "descending")],
                                    null_placement="at_start").tolist() == [1, 0, 2, 3, 4]
    with_na = np.array(["b", "", "a"], np.dtypes.StringDType(na_object=""))
    for column in (with_na, pl.Series(["c", "a", "b"], dtype=pl.Object),
                   pl.Series([2**100, -2**100, 0], dtype=pl.Int128),
                   pl.Series([2**127, 0, 2**64], dtype=pl.UInt128),
                   pd.Series(pd.cut([9, 1, 5], 3)), pd.Series([3, 0, 1], dtype="Sparse[int]"),
                   pd.Series([pd.Timestamp(n) for n in (3, 1, 2)], dtype=object),
                   pd.PeriodIndex(["2003", "2001", "2002"], freq="Y"),
                   pd.array([2**63 + 1, 1, 2**63], "UInt64")):
        assert jitsort.sort_indices(column).tolist() == [1, 2, 0]
    assert jitsort.sort_indices(pa.nulls(3)).tolist() == [0, 1, 2]


def test_a_struct_sorts_by_its_fields_and_its_own_nulls_hide_them():
    inner = pa.StructArray.from_arrays([pa.array([9, 1, 1, None, 0, 1]), pa.array([*"zbacqa"])],
                                       ["n", "s"], mask=pa.array(np.arange(6) == 4))
    table = pa.table({"both": inner[1:], "tie": [0, 1, 0, 0, 0]})
    assert jitsort.sort_indices(table, ["both", "tie"]).tolist() == [4, 1, 0, 2, 3]
    assert jitsort.sort_indices(inner[1:], [("s", "descending")]).tolist() == [2, 0, 1, 4, 3]


def test_chunks_whose_dictionaries_differ_only_in_their_fields():
    chunks = [pa.DictionaryArray.from_arrays([0, 1], pa.array([{"n": n} for n in numbers]))
              for numbers in ([3, 4], [2, 1])]
    assert jitsort.sort_indices(pa.chunked_array(chunks)).tolist() == [3, 2, 0, 1]


PANDAS_FRAME = """pd.DataFrame({
    "text": ["b", None, "a", "b"], "objects": pd.Series([b"b", b"", None, b"a"], dtype=object),
    "nullable": pd.array([2**62 + 1, None, 2**62, 0], "Int64"), 7: [0.5, None, -1, 0.5],
    "category": pd.Categorical(["z", "a", None, "m"], ["z", "m", "a"], ordered=True),
    "zoned": pd.to_datetime([5, None, 1, 3], utc=True), "lists": [[], [1], [], []]},
    ).set_axis([9, 8, 7, 6])"""
PANDAS_ORDERS = {"text": [2, 0, 3, 1], "objects": [1, 3, 0, 2], "nullable": [3, 2, 0, 1],
                 7: [2, 0, 3, 1], "category": [1, 3, 0, 2], "zoned": [2, 3, 0, 1]}


@pytest.mark.parametrize("prelude", ["", "sys.modules['pyarrow'] = None"])
def test_pandas_columns_sort_with_or_without_pyarrow(prelude):
    program = (f"import sys\n{prelude}\nimport jitsort, pandas as pd\nframe = {PANDAS_FRAME}\n"
               "print({name: jitsort.sort_indices(frame, [(name, 'ascending')]).tolist()"
               f" for name in {[*PANDAS_ORDERS]}}})")
    output = subprocess.check_output([sys.executable, "-c", program], text=True)
    assert output == f"{PANDAS_ORDERS}\n"


def test_polars_types():
    frame = pl.DataFrame({"kind": pl.Series([*"bab", None], dtype=pl.Categorical),
                          "day": [datetime.date(2020, 1, d) for d in (3, 9, 2, 1)],
                          "cost": [decimal.Decimal(d) for d in ("1.5", "-2", "0", "-2.5")]})
    assert jitsort.sort_indices(frame, ["kind", "day"]).tolist() == [1, 2, 0, 3]
    assert jitsort.sort_indices(frame[1:], "cost").tolist() == [2, 0, 1]


def test_mistakes_are_named():
    table = pa.table({"a": [1], "lists": [[1]]})
    for given in (table, pl.from_arrow(table), table.to_pandas(), Stream(table)):
        with pytest.raises(ValueError, match="named 'b'"):
            jitsort.sort_indices(given, "b")
        with pytest.raises(TypeError, match="'lists'.*cannot be a key"):
            jitsort.sort_indices(given, "lists")
    for options, cause in [({}, "one or more"), ({"sort_keys": [("a", "up")]}, "'up'"),
                           ({"sort_keys": [("a",)]}, "a sort key is"),
                           ({"sort_keys": "a", "null_placement": "first"}, "'first'"),
                           ({"sort_keys": "a", "limit": -1}, "negative")]:
        with pytest.raises(ValueError, match=cause):
            jitsort.sort_indices(table, **options)
    with pytest.raises(ValueError, match="has 2 rows, and those before it have 1"):
        jitsort.sort_indices({"a": pa.array([1]), "b": [1, 2]}, ["a", "b"])


def test_a_failing_stream_gives_its_cause_and_every_array_is_released():
    def batches():
        yield pa.record_batch({"a": ["x"] * 1000})
        raise RuntimeError("the disk is gone")

    before = pa.total_allocated_bytes()
    with pytest.raises(OSError, match="the disk is gone"):
        jitsort.sort_indices(pa.RecordBatchReader.from_batches(pa.schema({"a": "str"}), batches()))
    jitsort.sort_indices(pa.table({"a": ["x"] * 1000}), "a")
    jitsort.sort_indices(pa.array(["x"] * 1000))
    assert pa.total_allocated_bytes() == before
