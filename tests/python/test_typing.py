import subprocess
import sys

PROGRAM = """
import jitsort
import numpy as np
from numpy.typing import NDArray

keys, values = jitsort.sort_segments(np.zeros(3), [0, 3], np.ones(3))
order: np.intp = jitsort.top_k(keys, 2).indices[0]
listing: str = jitsort.dump(np.float32, 8)
code: str = jitsort.dump(np.float32, 8, format="bytes")
jitsort.sort(keys, descending="yes")
floats = jitsort.sort(np.zeros(3, np.float32))
integers: NDArray[np.int8] = floats
jitsort.top_k(keys, 1, return_indices=len(keys) > 1)
jitsort.sort(keys, 0, "stable", ["a", "b"])[jitsort.argpartition(keys, range(2), threads=2)]
jitsort.median(keys, (0, 1), np.zeros(3), overwrite_input=True)
jitsort.partition(keys, 1.5)

class Tensor:
    def __dlpack_device__(self) -> tuple[int, int]:
        return 1, 0

jitsort.argsort(Tensor(), stable=True)
keys, values = jitsort.merge(jitsort.merge(keys, keys), [1], (values, [2]))
jitsort.merge(keys, keys, True)
jitsort.nanquantile(keys, [0.5], (0, 1), method="hazen") + jitsort.quantile_segments(keys, [0], 1)
jitsort.median(keys, return_indices=True).positions
jitsort.median_filter(keys, (3, 3), output=np.uint8, axes=[0, 1]) + jitsort.move_median(keys, 5)
jitsort.rank_filter(keys, 0.5, footprint=[[1, 1]], output=keys, mode="constant", cval=1)
keys[jitsort.sort_indices({"a": keys}, [("a", "descending")], limit=2)][jitsort.lexsort([keys])]
jitsort.unique(keys).counts
"""


def test_mypy_checks_a_caller_against_the_installed_module(tmp_path):
    output = subprocess.run([sys.executable, "-m", "mypy", "--strict", "-c", PROGRAM], cwd=tmp_path,
                            capture_output=True, text=True).stdout
    wrong_lines = [line.split(":")[1] for line in output.splitlines() if ": error:" in line]
    assert wrong_lines == ["9", "10", "12", "16", "24", "26", "28", "30"]
