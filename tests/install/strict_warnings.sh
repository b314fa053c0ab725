#!/usr/bin/env bash
# The public headers raise none of the warnings that users turn on, with GCC or Clang, and no error
# but their own.
source "$(dirname "$0")/common.sh"

check=(-fsyntax-only -Werror -I"$checkout/runtime/include")
gcc=(-Wall -Wextra -Wpedantic -Wconversion -Wsign-conversion -Warith-conversion -Wshadow -Wcast-align=strict
  -Wcast-qual -Wundef -Wswitch-enum -Wswitch-default -Wdouble-promotion -Wfloat-equal -Wformat=2 -Wlogical-op
  -Wduplicated-cond -Wduplicated-branches -Wredundant-decls -Wmissing-declarations -Wwrite-strings -Wvla)
gcc_c=(-Wstrict-prototypes -Wmissing-prototypes -Wold-style-definition -Wbad-function-cast -Wc++-compat)
gcc_cpp=(-Wold-style-cast -Wzero-as-null-pointer-constant -Wuseless-cast -Wextra-semi -Weffc++ -Wnoexcept
  -Wnon-virtual-dtor -Woverloaded-virtual -Wsuggest-override -Wsign-promo -Wctor-dtor-privacy -Wredundant-tags
  -Wmismatched-tags -Wconditionally-supported -Wstrict-null-sentinel -Wctad-maybe-unsupported)
# These object to C++20 itself, and to structs whose layout is released.
clang=(-Weverything -Wno-c++98-compat -Wno-c++98-compat-pedantic -Wno-padded)

gcc -std=c99 "${check[@]}" "${gcc[@]}" "${gcc_c[@]}" "$here/strict/macros.c"
clang -std=c99 "${check[@]}" "${clang[@]}" "$here/strict/macros.c"
for standard in 98 11 17 20; do
  files=("$here/strict/macros.c")
  [[ $standard != 17 ]] || files+=(-fno-exceptions -fno-rtti "$here/strict/cxx17.cpp")
  [[ $standard != 20 ]] || files+=("$here/strict/templates.cpp")
  g++ -std=c++$standard "${check[@]}" "${gcc[@]}" "${gcc_cpp[@]}" -xc++ "${files[@]}"
  clang++ -std=c++$standard "${check[@]}" "${clang[@]}" -xc++ "${files[@]}"
done

"$here/refusals.sh"
