// Debian's static asmjit has one relocation, against stderr, that a shared library cannot hold.
// The link wraps that symbol (--wrap=stderr), and this hidden pointer takes its place.
#include <cstdio>

extern "C" {
extern FILE* __real_stderr;
[[gnu::visibility("hidden")]] FILE* __wrap_stderr = nullptr;
}

[[gnu::constructor(101)]] static void point_at_stderr() { __wrap_stderr = __real_stderr; }
