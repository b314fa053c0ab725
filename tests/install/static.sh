#!/usr/bin/env bash
# Links the libjitsort.a of a build into programs and into a shared library.
build=$(realpath "$1")
source "$(dirname "$0")/common.sh"

"$here/moved_tree.sh" "$build"

archive=$(find "$build" -name libjitsort.a)
include=(-I"$checkout" -I"$checkout/runtime/include")
read -ra spdlog < <(pkg-config --cflags --libs spdlog)
c++ -std=c++20 "${include[@]}" "$checkout/tests/hosts/neighbour.cpp" "$archive" -lasmjit "${spdlog[@]}" -o neighbour
[[ $(./neighbour 2>log) == *'constructed 1'*'host: the answer is 42'*'destroyed 6' ]]
grep -q 'selected sort.u32' log

cc -shared -fPIC "${include[@]}" "$checkout/examples/minimal.c" "$archive" -lstdc++ -lm -Wl,-z,text,-z,defs -o plugin.so
cc "$work/plugin.so" -o in_plugin
[[ $(./in_plugin) == '-26 -4 5 9 15 31' ]]
