#!/usr/bin/env bash
# Builds the wheel from a git URL with Debian's packages, installs it, and tests the module:
# with those packages, with current NumPy, and on a free-threaded Python.
source "$(dirname "$0")/common.sh"

make_repository
/usr/bin/python3 -m venv --system-site-packages --without-pip venv
# Less optimisation halves the build. It also leaves more inline functions for the static library to hide.
export CMAKE_ARGS="-DJITSORT_WERROR=ON -DCMAKE_CXX_FLAGS_RELEASE=-O1 -DCMAKE_UNITY_BUILD=ON -DCMAKE_UNITY_BUILD_BATCH_SIZE=32 ${CMAKE_ARGS-}"
export PIP_DISABLE_PIP_VERSION_CHECK=1 PYTHONDONTWRITEBYTECODE=1
mkdir pip
# The wheel must serve this Python even if a newer one's headers built it.
export CXXFLAGS="-I$here/newer_python ${CXXFLAGS-}"
TMPDIR=$work/pip \
  venv/bin/python -m pip wheel --no-index --no-build-isolation --no-deps --no-clean "git+file://$work/repository"
grep -rqF --include='*.o.d' --include=.ninja_deps newer_python/Python.h pip

# File by file, since a batch would hide a missing include.
read -r headers < <(venv/bin/python -c 'import sysconfig; print(sysconfig.get_path("include"))')
c++ -std=c++20 -fsyntax-only -I"$checkout" -I"$checkout/runtime/include" -I"$headers" "$checkout"/runtime/python/*.cpp

# The module is made from a static build, which saves making another.
"$here/static.sh" "$(dirname "$(find pip -name CMakeCache.txt)")"
# With the same flags, another Python compiles the module alone.
"$here/free_threaded.sh" pip/pip-req-build-*
[[ -z $(find pip -name libjitsort.a -newer jitsort-*.whl) ]]
rm -rf pip repository

venv/bin/python -m pip install --no-index jitsort-*-cp311-abi3-linux_*.whl

cmp venv/lib/*/site-packages/jitsort/NOTICE "$checkout/NOTICE"
module=$(find venv -name _native.abi3.so)
[[ $(readelf -d "$module") != *libjitsort* ]]
[[ $(nm --dynamic --defined-only --format=just-symbols "$module") == PyInit__native ]]
expect_descriptor_for_gdb "$module"

code_in README.md python >readme.py
[[ $(venv/bin/python readme.py) == "$(sed -n 's|.*# prints ||p' readme.py)" && -s readme.py ]]
# Debian has no ml_dtypes, PyArrow, Polars or DuckDB.
venv/bin/python -m pytest -q -p no:cacheprovider "$checkout/tests/python" \
  --ignore="$checkout/tests/python/test_"{bfloat16,tables}.py "$@"
"$here/current_numpy.sh" jitsort-*.whl "$@"
