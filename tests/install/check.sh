#!/usr/bin/env bash
# Installs a build, moves the tree, and builds a C and a C++ program against it, both ways.
set -euxo pipefail
build=$1
here=$(cd "$(dirname "$0")" && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
export XDG_CACHE_HOME=$work/cache

cmake --install "$build" --prefix first
mv first prefix
library=$(find "$work/prefix" -name libjitsort.so)

[[ $(readelf -d "$library") == *'soname: [libjitsort.so.0]'* ]]
[[ $(readelf -d "$library") != *TEXTREL* ]]
diff <(nm -D --defined-only --format=just-symbols "$library" | LC_ALL=C sort) "$here/exported_symbols.txt"
[[ $(prefix/bin/jitsort info) == *level* ]]

expect_sorted() {
  [[ $("$1") == '-26 -4 5 9 15 31' ]]
  [[ $("$2") == 'oak 2.5'* ]]
}

cmake -S "$here" -B consumer -DCMAKE_PREFIX_PATH="$work/prefix"
cmake --build consumer
expect_sorted consumer/in_c consumer/in_cpp

read -ra flags < <(PKG_CONFIG_PATH=$(dirname "$library")/pkgconfig pkg-config --cflags --libs jitsort)
strict=(-Wall -Wextra -Wpedantic -Wconversion -Werror)
cc -std=c99 "${strict[@]}" "$here/../../examples/minimal.c" "${flags[@]}" -o in_c
c++ -std=c++20 "${strict[@]}" "$here/../../examples/minimal.cpp" "${flags[@]}" -o in_cpp
LD_LIBRARY_PATH=$(dirname "$library") expect_sorted ./in_c ./in_cpp
