// A slot is the sizes that share one choice.
#pragma once

#include <vector>

#include "kernels/spec.hpp"

namespace jitsort {

// All larger sizes share the last slot.
inline constexpr size_t kMaxTabledSize = 1024;

// n >= 2. Each size to 32, then four slots per doubling.
// Rows and columns have a slot for each size at which arrays can share vectors, and no others.
SizeRange slot_of(size_t n, Operation operation);

std::vector<SizeRange> all_slots(Operation operation);

// The size at which a slot is timed.
size_t typical_size(SizeRange slot, Item item);

}  // namespace jitsort
