#!/usr/bin/env bash
# One measure of each variant: the outputs are checked and the files are whole. No time is judged.
set -euxo pipefail
out=$(mktemp -d)
trap 'rm -rf "$out"' EXIT
"$1" --measures 1 --buffer-mib 4 --out "$out/new folder"
cd "$out/new folder"

[[ $(grep -c '^<h2>' report.html) == 5 && $(grep -c '^<svg' report.html) == 8 ]]
[[ $(grep -ciwE 'nan|inf|src|href' report.html) == 0 ]]
# 36 networks, 4 insertion sorts and the tuner's pick, at 15 sizes.
[[ $(grep -c '^OneArrayRepeat,' figures.csv) == $((41 * 15)) ]]
[[ $(cut -d, -f1 figures.csv | uniq | wc -l) == 7 ]]
grep -q '^RSS base cases,RSS 332 IS Def,' figures.csv
# Every network and insertion sort has a code size.
[[ $(grep -cE '^OneArrayRepeat,(SN|IS) .*,$' figures.csv) == 0 ]]
