import jitsort
import numpy as np
import pytest
import scipy.sparse
from arrays import assert_same


@pytest.mark.parametrize("dtype", ["f4", "f8", "c16", "?"])
def test_segments_match_scipys_sort_indices(rng, dtype):
    lengths = np.minimum(rng.zipf(1.6, 3000) - 1, 5000)
    indices = np.concatenate([rng.choice(5000, n, replace=False) for n in lengths])
    ours = scipy.sparse.csr_matrix(((rng.random(len(indices)) * 3 // 1).astype(dtype), indices,
                                    np.append(0, np.cumsum(lengths))))
    theirs = ours.copy()
    assert not theirs.has_sorted_indices
    theirs.sort_indices()
    jitsort.sort_segments(ours.indices, ours.indptr, ours.data, inplace=True)
    assert_same(ours.indices, theirs.indices)
    assert_same(ours.data, theirs.data)
