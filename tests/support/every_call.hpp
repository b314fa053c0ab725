// Each sorting function of the C interface, on one input, for tests of what all must do.
#pragma once

#include <functional>
#include <vector>

#include "tests/support/reference.hpp"

namespace jitsort::test {

struct Call {
  const char* name;
  bool needs_scratch;
  // `out` has 8 zeroed bytes for each item. Any two correct runs leave the same bytes in both.
  std::function<jitsort_status(std::byte* data, std::byte* out)> run;
};

// For plain keys, n >= 100 of them.
std::vector<Call> every_call(jitsort_type type, jitsort_flags flags, size_t n);

}  // namespace jitsort::test
