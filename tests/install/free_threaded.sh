#!/usr/bin/env bash
# Builds and tests the module on a free-threaded Python: one on the PATH, or else conda-forge's.
# Usage: free_threaded.sh SOURCES. If a wheel has been built there, its library is used again.
sources=$(realpath "$1")
source "$(dirname "$0")/common.sh"

if python=$(command -v python3t python3.14t python3.13t | head -1) && "$python" -m venv env; then
  echo "Using $python"
elif command -v micromamba; then
  micromamba create --quiet --yes --no-pyc --prefix "$work/env" -c conda-forge python-freethreading pip
else
  echo "SKIPPED: the free-threaded module, which needs python3.13t or later, or micromamba" >&2
  exit 0
fi
unset PYTHONDONTWRITEBYTECODE
export PYTHONPYCACHEPREFIX=$work/bytecode PIP_ROOT_USER_ACTION=ignore

env/bin/python -m pip install --quiet --no-compile numpy pytest setuptools
env/bin/python -m pip wheel --no-index --no-build-isolation --no-deps "$sources"
env/bin/python -m pip install --no-index jitsort-*-cp3*t-linux_*.whl

env/bin/python -c 'import jitsort, sys; assert not sys._is_gil_enabled()'
env/bin/python -m pytest -q -p no:cacheprovider \
  "$checkout"/tests/python/test_{concurrency,errors,subclasses,tensors}.py
