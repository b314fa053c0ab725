#!/usr/bin/env bash
# A call that cannot work gets one static_assert, which says what to write.
source "$(dirname "$0")/common.sh"

# Each call, the words of its message, and the errors in all. A second one is the deleted destructor
# that keeps `requires` false.
refusals=(
  'jitsort::sort(list)|own sort()|2'
  'jitsort::sort(fixed.begin(), fixed.end(), std::less<>{})|not const|2'
  'jitsort::nth_element(points, points + 1, points + 2)|specialise jitsort::SortKey|2'
  'jitsort::stable_sort(points, "x")|pass a comparator|1'
  'jitsort::ranges::sort(points, [](Point, Point) { return true; }, &Point::x)|what the projection returns|1'
  'jitsort::sort(points, {}, &Point::x, &Point::x, &Point::x)|std::tie|1'
  'jitsort::sort(points, [](Point a, Point b) { return a.x <=> b.x; })|must return bool|1'
)
{
  printf '#include <%s>\n' jitsort/jitsort.hpp list
  echo 'struct Point { int x; } points[2]; std::list<int> list; const std::vector<int> fixed;'
  for i in "${!refusals[@]}"; do echo "void call_$i() { ${refusals[i]%%|*}; }"; done
} >calls.cpp

for compiler in g++ clang++; do
  "$compiler" -std=c++20 -fsyntax-only -I"$checkout/runtime/include" calls.cpp 2>output && exit 1
  grep 'error:' output >errors
  expected=0
  for refusal in "${refusals[@]}"; do
    IFS='|' read -r _ words count <<<"$refusal"
    grep 'static.assert' errors | grep -qF "$words"
    expected=$((expected + count))
  done
  [[ $(grep -c 'static.assert' errors) == "${#refusals[@]}" && $(wc -l <errors) == "$expected" ]]
done
