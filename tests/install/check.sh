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
[[ $(readelf -lW "$library" | grep GNU_STACK) == *' RW '* ]]
# Each exported function starts with a landing pad.
while read -r symbol; do
  objdump -d --disassemble="$symbol" "$library" | grep -A1 "<$symbol.*>:" | grep -E 'endbr64|bti' >/dev/null
done <"$here/exported_symbols.txt"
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

# As a `less`, a three-way comparator would call -1 true.
three_way='int main() { int a[2]{}; jitsort::sort(a, [](int x, int y) { return x - y; }); }'
[[ $(c++ -std=c++20 -fsyntax-only -include jitsort/jitsort.hpp "${flags[0]}" -xc++ - <<<"$three_way" 2>&1) == *'must return bool'* ]]
