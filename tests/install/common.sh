# shellcheck shell=bash
# Sourced by the install tests, each of which works in a folder of its own outside the checkout.
set -euxo pipefail
here=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
checkout=${here%/tests/install}
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
export XDG_CACHE_HOME=$work/cache

# expect_sorted C_PROGRAM CPP_PROGRAM, built from examples/minimal.*
expect_sorted() {
  [[ $("$1") == '-26 -4 5 9 15 31' ]]
  [[ $("$2") == 'oak 2.5'* ]]
}

# gdb 15 overlooks a local one.
expect_descriptor_for_gdb() {
  nm "$1" | grep ' D __jit_debug_descriptor$'
}

# Prints the blocks of code in one language from a Markdown file.
code_in() {
  sed -n "/^\`\`\`$2\$/,/^\`\`\`\$/{/^\`\`\`/!p}" "$checkout/$1"
}

# Commits the sources as they are now, edits included, to a repository in ./repository.
make_repository() {
  mkdir repository
  tar -C "$checkout" --exclude='./build*' --exclude=./.git -c . | tar -C repository -x
  git -C repository init -q -b main
  git -C repository add .
  git -C repository -c user.name=test -c user.email=test@example.invalid -c commit.gpgsign=false \
    commit -qm sources
}

# expect_any_languages OPTION...: a C project configures wherever it enables C++, and that is C++20
# unless a target asks for C++17.
expect_any_languages() {
  local place
  for place in nowhere before after subdirectory; do
    cmake -S "$here/languages" -B languages -DCMAKE_EXPORT_COMPILE_COMMANDS=ON -DENABLE_CXX=$place "$@"
    [[ $place == nowhere ]] || grep -q '"command".* -std=gnu++20 .*in_cpp.dir' languages/compile_commands.json
    [[ $place == nowhere ]] || grep -q '"command".* -std=c++17 .*in_cxx17.dir' languages/compile_commands.json
  done
}
