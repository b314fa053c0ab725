// A slot is the sizes that share one choice.
#pragma once

#include <vector>

#include "kernels/spec.hpp"

namespace jitsort {

// All larger sizes share the last slot.
inline constexpr size_t kMaxTabledSize = 1024;

// n >= 2. Each size to 32, then each number of vectors to 16, then four slots per doubling.
SizeRange slot_of(Item item, Isa level, size_t n);

std::vector<SizeRange> slots_of(Item item, Isa level);

}  // namespace jitsort
