import subprocess
import sys

PROGRAM = """
import jitsort
import numpy as np

keys, values = jitsort.sort_segments(np.zeros(3), [0, 3], np.ones(3))
order: np.intp = jitsort.top_k(keys, 2).indices[0]
listing: str = jitsort.dump(np.float32, 8)
code: str = jitsort.dump(np.float32, 8, format="bytes")
jitsort.sort(keys, descending="yes")
"""


def test_mypy_checks_a_caller_against_the_installed_module(tmp_path):
    output = subprocess.run([sys.executable, "-m", "mypy", "--strict", "-c", PROGRAM], cwd=tmp_path,
                            capture_output=True, text=True).stdout
    assert [line.split(":")[1] for line in output.splitlines() if ": error:" in line] == ["8", "9"]
