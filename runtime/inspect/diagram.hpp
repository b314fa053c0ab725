// Knuth diagrams: wires run from left to right, and a comparator sends the first item upward.
#pragma once

#include <string>
#include <string_view>

#include "kernels/networks/network.hpp"

namespace jitsort {

std::string text_diagram(const Network& network, std::string_view title);
std::string svg_diagram(const Network& network, std::string_view title);

}  // namespace jitsort
