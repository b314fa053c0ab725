#!/usr/bin/env bash
# tour.sh COMMAND...: what ./run shows. COMMAND starts jitsort.
set -euo pipefail
jitsort=("$@")

show() {
  printf '\n$ jitsort %s\n' "$*"
  "${jitsort[@]}" "$@"
}

show info
show tune --type u32,kv64 --brief
show bench --type u32,kv64 --size 4,12,32,100,1000,10000
show dump --type u32 --size 4
