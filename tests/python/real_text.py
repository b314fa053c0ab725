"""Real strings for the tests and the benchmark: words, file paths, and names that repeat."""
import functools
import itertools
import os
from pathlib import Path

import numpy as np

WORD_LIST = Path("/usr/share/dict/words")  # Debian's wamerican


@functools.cache
def dictionary():
    return np.array(WORD_LIST.read_text("utf-8").split(), object)


@functools.cache
def installed_files(most):
    files = (os.path.join(folder, name) for folder, _, names in os.walk("/usr") for name in names)
    return np.array([path for path in itertools.islice(files, most) if path.isprintable()], object)


def words(rng, n):
    """All different, as far as the dictionary goes."""
    return rng.choice(dictionary(), n, replace=n > len(dictionary()))


def phrases(rng, n):
    return words(rng, n) + " " + words(rng, n)


def paths(rng, n, most_files=1_000_000):
    """Where there are too few files, they are copied into the folders of several users."""
    files = installed_files(most_files)
    if n <= len(files):
        return rng.choice(files, n, replace=False)
    users = "/home/" + words(rng, 2 * n // len(files))
    picked = rng.choice(len(users) * len(files), n, replace=False)
    return users[picked // len(files)] + files[picked % len(files)]


@functools.cache
def proper_names():
    return np.array([word for word in dictionary() if word.istitle() and word.isalpha()], object)


def names(rng, n, distinct=5000):
    """The k-th most common is k times as rare as the first."""
    weights = 1 / np.arange(1, distinct + 1)
    return rng.choice(rng.choice(proper_names(), distinct, replace=False), n,
                      p=weights / weights.sum())
