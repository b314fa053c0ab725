#!/usr/bin/env bash
# Installs a shared or static build, moves the tree, and builds programs against it, both ways.
build=$(realpath "$1")
source "$(dirname "$0")/common.sh"

cmake --install "$build" --prefix first
mv first prefix
library=$(find "$work/prefix" -name libjitsort.so -o -name libjitsort.a)

exported=(--extern-only)
if [[ $library == *.so ]]; then
  exported=(--dynamic)
  [[ $(readelf -d "$library") == *'soname: [libjitsort.so.0]'* ]]
  [[ $(readelf -d "$library") != *TEXTREL* ]]
  [[ $(readelf -lW "$library" | grep GNU_STACK) == *' RW '* ]]
  expect_descriptor_for_gdb "$library"
  # Each exported function starts with a landing pad.
  while read -r symbol; do
    objdump -d --disassemble="$symbol" "$library" | grep -A1 "<$symbol.*>:" | grep -E 'endbr64|bti' >/dev/null
  done <"$here/exported_symbols.txt"
  [[ $(prefix/bin/jitsort info) == *level* ]]
fi
diff <(nm "${exported[@]}" --defined-only --format=just-symbols "$library" | grep -v '^$\|:$' | LC_ALL=C sort) \
  "$here/exported_symbols.txt"

for project in consumer c_only; do
  cmake -S "$here/$project" -B "$project" -DCMAKE_PREFIX_PATH="$work/prefix"
  cmake --build "$project"
done
expect_sorted consumer/in_c consumer/in_cpp
expect_sorted c_only/in_c consumer/in_cpp
if [[ -x prefix/bin/jitsort ]]; then
  cmake -S "$checkout/examples/exported" -B exported -DCMAKE_PREFIX_PATH="$work/prefix"
  cmake --build exported
  [[ $(exported/exported | xargs) == '31 15 9 5 -4 -26 2 5' ]]
  [[ $(readelf -d exported/exported | grep NEEDED | grep -vc 'libc\.so') == 0 ]]
fi
expect_any_languages -DCMAKE_PREFIX_PATH="$work/prefix"

export LD_LIBRARY_PATH=${library%/*} PKG_CONFIG_PATH=${library%/*}/pkgconfig
read -ra flags < <(pkg-config --cflags --libs jitsort)
strict=(-Wall -Wextra -Wpedantic -Wconversion -Werror)
"${CC:-cc}" -std=c99 "${strict[@]}" "$checkout/examples/minimal.c" "${flags[@]}" -o in_c
code_in README.md cpp >readme.cpp
"${CXX:-c++}" "${strict[@]}" readme.cpp "${flags[@]}" -o readme
[[ $(./in_c) == '-26 -4 5 9 15 31' ]]
[[ $(./readme | xargs) == "$(sed -n 's|.*// prints ||p' readme.cpp)" ]]

# No exceptions, in the compiler's default of C++17. A bad call then ends the program, with its cause.
"${CXX:-c++}" -std=gnu++17 -fno-exceptions "${strict[@]}" "$here/strict/cxx17.cpp" "${flags[@]}" -o cxx17
./cxx17
(ulimit -c 0 && ./cxx17 bad 2>cause) && exit 1
grep -q 'data is NULL' cause
