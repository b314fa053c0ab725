#!/usr/bin/env bash
# starter_size.sh OBJECT...: the starter set, with its tables and symbols, stays under 1.5 MiB.
set -euo pipefail
bytes=$(cat "$@" | wc -c)
echo "$bytes bytes"
((bytes > 100 * 1024 && bytes < 1536 * 1024))
