// Sets each experiment's figures beside the paper's.
#pragma once

#include "tests/bench/paper/results.hpp"

namespace jitsort::bench {

Section describe_one_array_repeat(const Experiment& experiment, const std::string& unit);
Section describe_array_in_row(const Experiment& experiment, size_t bytes, const std::string& unit);
Section describe_quicksort(const Experiment& experiment, const std::string& unit);
Section describe_rss(const Experiment& parameters, const Experiment& base_cases,
                     const std::string& unit);
Section describe_ips4o(const Experiment& experiment, const std::string& unit);

}  // namespace jitsort::bench
