#!/usr/bin/env bash
# Includes run one way, and only the folders that may do so see asmjit or the operating system.
set -euo pipefail
cd "$(dirname "$0")/.."

# Each may include those before it.
layers=(kernels/{model,os,memory,parallel,networks,codegen,sort,merge,batch,stable,top_k,select,axis,quantile,window,table,arrow,catalog,export,starter} tuner runtime)
status=0

# forbid WHAT PATTERN PATH...
forbid() {
  if grep -rnE --include='*.[ch]pp' "$2" "${@:3}"; then
    echo "layers: $1" >&2
    status=1
  fi
}

for i in "${!layers[@]}"; do
  for later in "${layers[@]:i+1}"; do
    forbid "${layers[i]} includes $later" "^#include \"$later/" "${layers[i]}"
  done
done
in_kernels=("${layers[@]:0:${#layers[@]}-2}")
forbid 'a folder of kernels/ is in no layer' . kernels "${in_kernels[@]/#kernels\//--exclude-dir=}"
forbid 'a client includes more than the public interface' '^#include "(kernels|tuner|runtime/(api|config|dispatch|inspect))/' \
  runtime/cli runtime/python
forbid 'asmjit is seen outside the back ends' '^#include <asmjit/' kernels tuner runtime --exclude-dir={assembly,x86,arm64}
forbid 'the operating system is seen outside its folder' \
  '^#include <(sys/.*|linux/.*|asm/.*|unistd\.h|fcntl\.h|pthread\.h|sched\.h|elf\.h|dlfcn\.h|filesystem)>|getenv' \
  kernels tuner runtime --exclude-dir=linux --exclude=system_posix.cpp
forbid 'a level is asked for by name outside the back ends' 'Isa::(avx2|avx512|neon)' \
  kernels tuner runtime --exclude-dir={x86,arm64} --exclude=level.hpp
exit "$status"
