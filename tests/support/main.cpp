#include <gtest/gtest.h>

#include <cstdio>
#include <cstdlib>

#include "tests/support/process.hpp"

// The user's own settings and cache must neither affect a test nor be touched by one.
int main(int argc, char** argv) try {
  const jitsort::test::ScratchFolder cache;
  setenv("XDG_CACHE_HOME", cache.path("").c_str(), 1);
  for (const char* name : {"JITSORT_ISA", "JITSORT_PROFILE", "JITSORT_LOG", "JITSORT_DUMP",
                           "JITSORT_PERF_MAP", "JITSORT_AUTOTUNE"}) {
    unsetenv(name);
  }
  testing::InitGoogleTest(&argc, argv);
  return RUN_ALL_TESTS();
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
