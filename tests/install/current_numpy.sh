#!/usr/bin/env bash
# Tests a wheel with what pip installs today: its types, its own tests, and those of NumPy, SciPy and
# Bottleneck.
# Usage: current_numpy.sh WHEEL [PYTEST_OPTION...]
wheel=$(realpath "$1")
source "$(dirname "$0")/common.sh"

/usr/bin/python3 -m venv --without-pip venv
/usr/bin/python3 -m pip --python venv/bin/python install --quiet --no-compile \
  "$wheel" bottleneck duckdb hypothesis ml_dtypes mypy numpy pandas polars pyarrow pytest scipy
# Each module is compiled when first used, and not into the checkout.
unset PYTHONDONTWRITEBYTECODE
export PYTHONPYCACHEPREFIX=$work/bytecode MYPY_CACHE_DIR=$work/mypy

venv/bin/python -m mypy --strict "$checkout/runtime/python/jitsort"
# Those left out test nothing that depends on NumPy's version, and have run with Debian's.
venv/bin/python -m pytest -q -p no:cacheprovider "$checkout/tests/python" \
  --ignore="$checkout/tests/python/test_"{concurrency,dask,references,tuning}.py "${@:2}"
for package in numpy scipy bottleneck; do
  venv/bin/python "$checkout/tests/python/run_${package}s_tests.py"
done
