// SVG figures.
#pragma once

#include "tests/bench/paper/results.hpp"

namespace jitsort::bench {

std::string fixed(double value, int decimals);

// A box for each series at size n, the fastest on top. Whiskers reach 1.5 interquartile ranges.
std::string box_plot(const std::string& title, std::vector<Series> series, size_t n,
                     const std::string& unit);

// Medians by size.
std::string line_plot(const std::string& title, const std::vector<Series>& series,
                      const std::string& unit);

}  // namespace jitsort::bench
