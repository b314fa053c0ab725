"""Inputs of times, complex numbers, records, strings and objects, and NumPy's order for them."""
import numpy as np
from arrays import values


def items(rng, dtype, shape):
    """Many ties in each field, so that later fields decide; and NaN and NaT where they can be."""
    result = np.zeros(shape, dtype)
    if dtype.names:
        for name in dtype.names:
            result[name] = items(rng, dtype[name].base, shape + dtype[name].shape)
    elif dtype.kind == "c":
        result.real, result.imag = (items(rng, result.real.dtype, shape) for _ in range(2))
    else:
        pool = _pool(rng, dtype.newbyteorder("=") if not dtype.isnative else dtype)
        result[...] = pool[rng.integers(0, rng.choice([3, 12, len(pool)]), shape)]
    return result


def _pool(rng, dtype, count=500):
    if dtype.kind in "mM":
        return values(rng, np.dtype("i8"), count).view(dtype)
    if dtype.kind in "SUOT":
        letters = ["a", "b", "\0", "\x7f"] + ["é", "\U0001F600", "Ā"] * (dtype.kind != "S")
        if dtype.kind == "T":  # NumPy overlooks what follows a zero
            letters.remove("\0")
        words = ["".join(letters[i] for i in rng.integers(0, len(letters), rng.integers(12)))
                 for _ in range(count)]
        return np.array([word.encode().replace(b"b", b"\xf0") for word in words]
                        if dtype.kind == "S" else words, dtype)
    if dtype.kind == "V":
        return np.frombuffer(rng.bytes(count * dtype.itemsize), dtype)
    pool = values(rng, np.dtype("f8") if dtype.char == "g" else dtype, count).astype(dtype)
    if dtype.kind == "f" and rng.integers(2):
        pool[:3] = rng.permutation([np.nan, 0.0, -0.0])
    return pool


def _descending_keys(array, order=()):
    """Integers, the most important first, that rise as the items descend with NaNs last."""
    if array.dtype.names:
        for name in (*order, *(name for name in array.dtype.names if name not in order)):
            if array.dtype[name].shape:  # NumPy compares these as bytes
                raw = np.ascontiguousarray(array[name]).reshape(-1)
                yield from _descending_keys(
                    raw.view(f"V{array.dtype[name].itemsize}").reshape(array.shape))
            else:
                yield from _descending_keys(array[name])
        return
    parts = [array.real, array.imag] if array.dtype.kind == "c" else [array]
    nans = [np.isnan(part) if part.dtype.kind in "fmM" else np.zeros(part.shape, bool)
            for part in parts]
    yield from nans
    for part, nan in zip(parts, nans):
        ranks = np.zeros(part.shape, int)
        ranks[~nan] = -np.unique(part[~nan], return_inverse=True)[1]
        yield ranks


def stable_order(array, axis, descending, order=None):
    if not descending or array.size == 0:
        return np.argsort(array, axis, "stable", order)
    source = array.ravel() if axis is None else array
    return np.lexsort(list(_descending_keys(source, order or ()))[::-1], axis or 0)


def in_order(array, axis, descending, order=None):
    return np.take_along_axis(array, stable_order(array, axis, descending, order), axis)
