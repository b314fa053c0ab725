"""Inputs in every dtype, shape and layout, and NumPy's answers for them."""
import numpy as np

DTYPES = [np.dtype(name) for name in "? u1 i1 u2 i2 u4 i4 u8 i8 q f2 f4 f8".split()]
SHAPES = [(0,), (1,), (2,), (17,), (1500,), (0, 3), (3, 0), (1, 9), (9, 1), (35, 16), (3, 70),
          (5, 6, 7), (2, 1, 60, 3), (2, 0, 4)]


def values(rng, dtype, shape):
    """Random keys with ties and the type's extremes; floats with zeros, and at times NaNs."""
    if dtype.kind == "b":
        return rng.random(shape) < 0.5
    if dtype.kind == "f":
        keys = rng.standard_normal(shape).astype(dtype)
        special = [0.0, -0.0, np.inf, -np.inf, 1.5] + [np.nan, -np.nan] * rng.integers(2)
    else:
        limits = np.iinfo(dtype)
        keys = rng.integers(limits.min, limits.max, shape, dtype, endpoint=True)
        special = [limits.min, limits.max, 0, 1]
    return np.where(rng.random(shape) < 0.15, rng.choice(np.array(special, dtype), shape), keys)


def within(keys, steps, margin=0):
    """The same keys as a view into a larger array of zeros."""
    whole = np.zeros([abs(s) * n + margin for s, n in zip(steps, keys.shape)], keys.dtype)
    view = whole[tuple(slice(None, None, s) for s in steps)][tuple(map(slice, keys.shape))]
    view[...] = keys
    return view


def in_struct(keys, padding):
    """Unaligned after one byte of padding, and a stride that is no multiple of the item."""
    records = np.zeros(keys.shape, [("before", f"V{padding}"), ("key", keys.dtype), ("z", "u1")])
    records["key"] = keys
    return records["key"]


def unaligned(keys):
    view = np.ndarray(keys.shape, keys.dtype, np.zeros(keys.nbytes + 1, np.uint8), 1)
    view[...] = keys
    return view


def layouts(rng, keys):
    order = rng.permutation(keys.ndim)
    yield keys.copy()
    yield keys.copy("F")
    yield keys.transpose(order).copy().transpose(np.argsort(order))
    yield keys.astype(keys.dtype.newbyteorder())
    yield within(keys, [1] * keys.ndim, margin=2)
    yield within(keys, rng.choice([1, 1, 2, -1, -3], keys.ndim))
    yield in_struct(keys, rng.choice([1, 8]))
    yield unaligned(keys)


def cases(rng, dtype):
    """Yields a fresh array, an axis and a direction."""
    for shape in SHAPES:
        for axis in [None, *range(-len(shape), len(shape))]:
            for array in layouts(rng, values(rng, dtype, shape)):
                yield array, axis, bool(rng.integers(2))


def stable_order(array, axis, descending):
    if descending:
        array = -array if array.dtype.kind == "f" else ~array
    return np.argsort(array, axis, kind="stable")


def in_order(array, axis, descending):
    source = array.ravel() if axis is None else array
    return np.take_along_axis(source, stable_order(array, axis, descending), axis or 0)


def assert_same(actual, expected):
    assert (actual.dtype, actual.shape) == (expected.dtype, expected.shape)
    if expected.dtype.names:
        for name in expected.dtype.names:
            assert_same(actual[name], expected[name])
    elif expected.dtype.kind == "c":
        assert_same(actual.real, expected.real)
        assert_same(actual.imag, expected.imag)
    else:
        assert np.array_equal(actual, expected, equal_nan=expected.dtype.kind in "fmM")


def assert_partitioned(result, expected, kth, axis, sort):
    """Between the positions, `result` has what the sorted `expected` has."""
    n = max(expected.shape[axis or 0], 1)
    cuts = sorted({*(np.asarray(kth) % n), *(np.asarray(kth) % n + 1)})
    for piece, wanted in zip(*(np.split(each, cuts, axis or 0) for each in (result, expected))):
        assert_same(sort(piece), wanted)


def assert_permutes(indices, axis):
    assert indices.dtype == np.intp
    lanes = np.sort(indices.swapaxes(axis or 0, -1))
    assert (lanes == np.arange(lanes.shape[-1])).all()


def assert_same_bits(actual, expected):
    """The same items in any order, bit for bit."""
    unsigned = f"u{actual.itemsize}"
    assert np.array_equal(np.sort(actual.copy().view(unsigned), None),
                          np.sort(expected.copy().view(unsigned), None))


def owner(array):
    return array if array.base is None else owner(array.base)
