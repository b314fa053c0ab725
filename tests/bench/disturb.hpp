#pragma once

#include <cstdint>

namespace jitsort::bench {

// Runs about 400 KiB of other code with 24,000 branches that follow `bits`, which displaces the
// first-level instruction cache, the decoded-instruction cache and the branch predictor's tables.
void disturb_front_end(uint64_t bits);

}  // namespace jitsort::bench
