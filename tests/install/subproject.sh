#!/usr/bin/env bash
# Configures projects that contain jitsort, and builds one: with FetchContent, Clang and the portable
# kernels alone.
source "$(dirname "$0")/common.sh"

expect_any_languages -DJITSORT_CHECKOUT="$checkout" -DBUILD_SHARED_LIBS=ON
expect_any_languages -DBUILD_SHARED_LIBS=OFF
expect_any_languages -DSHARED_ASMJIT=ON -DJITSORT_INSTALL=ON
grep -q -- ' -lasmjit ' languages/jitsort/jitsort.pc

export CC=clang CXX=clang++
make_repository
code_in docs/installing.md cmake | sed -n '/FetchContent)/,$p' | sed "s|file:///path/to/jitsort|file://$work/repository|" >lines.cmake
cmake -S "$here/parent" -B build -G Ninja -DCMAKE_BUILD_TYPE=None -DLINES_FROM_THE_MANUAL="$work/lines.cmake" \
  -DCMAKE_UNITY_BUILD=ON -DCMAKE_UNITY_BUILD_BATCH_SIZE=32 -DJITSORT_PORTABLE_ONLY=ON -DCMAKE_EXPORT_COMPILE_COMMANDS=ON \
  -DCMAKE_DISABLE_FIND_PACKAGE_{asmjit,GTest,CLI11,nlohmann_json}=ON --no-warn-unused-cli
cmake --build build
expect_sorted build/app build/cpp/in_cpp
[[ $(JITSORT_LOG=info build/app 2>&1) == *'level portable: this build has the portable kernels alone'* ]]
[[ $(nm -C "$(find build -name libjitsort.so)" | grep -c asmjit::) == 0 ]]

# The project's own file gets jitsort's headers and C++20, and nothing else.
flags=$(grep '"command".*in_cpp.dir' build/compile_commands.json | grep -o ' -[^ ]*' | grep -v '^ -[co]$' | xargs)
[[ $flags =~ ^-I[^\ ]*/runtime/include\ -std=gnu\+\+20$ ]]
[[ $(ctest --test-dir build -N) == *'Total Tests: 0'* ]]
[[ $(find build -type f -executable -not -path '*/CMakeFiles/*' -not -path '*-src/*' | wc -l) == 4 ]]
cmake --install build --prefix prefix
[[ ! -e prefix ]]

# Without the starter set, a first call tunes.
[[ $(JITSORT_LOG=info build/app 2>&1) == *'(starter)'* ]]
cmake build -DJITSORT_STARTERS=OFF -UBUILD_TESTING # which the parent itself has cached
cmake --build build
expect_sorted build/app build/cpp/in_cpp
[[ $(JITSORT_LOG=info build/app 2>&1) == *'(quick)'* ]]

# A cross build with no emulator goes without it too.
cmake -S "$checkout" -B cross -DCMAKE_SYSTEM_NAME=Linux -DCMAKE_SYSTEM_PROCESSOR="$(uname -m)" \
  -DJITSORT_BUILD_CLI=OFF -DJITSORT_BUILD_EXAMPLES=OFF -DCMAKE_EXPORT_COMPILE_COMMANDS=ON
grep -q empty_tables.cpp cross/compile_commands.json
