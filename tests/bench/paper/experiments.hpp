// The paper's five experiments, on kv64. Every output is checked.
#pragma once

#include "tests/bench/paper/meter.hpp"
#include "tests/bench/paper/results.hpp"

namespace jitsort::bench {

struct Setup {
  const Meter& meter;
  int measures;
  size_t uncached_bytes;      // more than the last-level cache holds
  std::string tuned_profile;  // what the tuner has picked, with vector kernels allowed
};

inline constexpr const char* kTunedName = "tuner's pick";

Experiment one_array_repeat(const Setup& setup);
Experiment array_in_row(const Setup& setup);
Experiment quicksort_base_cases(const Setup& setup);
Experiment rss_parameters(const Setup& setup);
Experiment rss_base_cases(const Setup& setup);
Experiment ips4o_base_cases(const Setup& setup);

}  // namespace jitsort::bench
