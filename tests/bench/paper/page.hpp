#pragma once

#include <ostream>

#include "tests/bench/paper/results.hpp"

namespace jitsort::bench {

// One file that needs no other. The facts' values are plain text, and all else is HTML already.
void write_page(std::ostream& out, const std::vector<std::pair<std::string, std::string>>& facts,
                const std::vector<Section>& sections);

void write_csv(std::ostream& out, const std::vector<Experiment>& experiments,
               const std::string& unit);

}  // namespace jitsort::bench
