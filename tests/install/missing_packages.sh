#!/usr/bin/env bash
# The configure step names the Debian package of each dependency that is missing.
source "$(dirname "$0")/common.sh"

for pair in spdlog=libspdlog-dev asmjit=libasmjit-dev CLI11=libcli11-dev; do
  if cmake -S "$checkout" -B build -U 'CMAKE_DISABLE_*' "-DCMAKE_DISABLE_FIND_PACKAGE_${pair%=*}=ON" 2>log; then
    exit 1
  fi
  [[ $(xargs <log) == *"${pair%=*} was not found. On Debian, install ${pair#*=}."* ]]
done
