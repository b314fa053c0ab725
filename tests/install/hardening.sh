#!/usr/bin/env bash
# On AArch64, the library's flags add to a builder's hardening and take nothing from it.
source "$(dirname "$0")/common.sh"

# expect_signing BITS OPTION...: 1 signs return addresses with key A, 2 with key B, and 4 adds leaves.
expect_signing() {
  cmake -S "$here/hardening" -B build -DCMAKE_BUILD_TYPE=Release -DCMAKE_CXX_FLAGS= -DCMAKE_CXX_FLAGS_RELEASE=-O2 \
    -DPARENT_OPTIONS= -DEXPECTED_SIGNING="$1" "${@:2}"
  cmake --build build
}

export CXX=aarch64-linux-gnu-g++
expect_signing 1 -DCMAKE_CXX_FLAGS=-mbranch-protection=standard
expect_signing 6 -DCMAKE_CXX_FLAGS=-mbranch-protection=pac-ret+leaf+b-key
expect_signing 5 -DCMAKE_CXX_FLAGS=-mbranch-protection=bti -DCMAKE_CXX_FLAGS_RELEASE=-mbranch-protection=pac-ret+leaf
expect_signing 1 -DPARENT_OPTIONS='$<$<COMPILE_LANGUAGE:CXX>:-mbranch-protection=standard>'
expect_signing 0 -DCMAKE_CXX_FLAGS=-mbranch-protection=none

# The stack grows by one 4 KiB page at a time.
aarch64-linux-gnu-objdump -d build/liblayer.a | grep -E 'sub\s+sp, sp, #0x1, lsl #12'

# Some distributions build the protection into the compiler.
rm -r build
printf '#!/bin/sh\nexec %s -mbranch-protection=standard "$@"\n' "$CXX" >hardened-g++
chmod +x hardened-g++
CXX=$work/hardened-g++ expect_signing 1
