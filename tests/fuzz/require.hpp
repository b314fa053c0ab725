#pragma once

#include <cstdint>
#include <cstdio>
#include <cstdlib>

namespace jitsort::test {

inline void require(bool holds, const char* what) {
  if (holds) return;
  std::fprintf(stderr, "does not hold: %s\n", what);
  std::abort();
}

}  // namespace jitsort::test
