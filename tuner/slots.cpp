#include "tuner/slots.hpp"

#include <algorithm>
#include <bit>

namespace jitsort {

SizeRange slot_of(Item item, Isa level, size_t n) {
  if (n <= kMaxListedWires) return {n, n};
  if (n > kMaxTabledSize) return {kMaxTabledSize + 1, kUnbounded};
  const size_t lanes = traits_of(level).vector_bytes / word_bytes(item);
  const size_t step = n <= 16 * lanes ? lanes : std::bit_floor(n - 1) / 4;
  const size_t below = (n - 1) / step * step;
  return {below + 1, below + step};
}

std::vector<SizeRange> slots_of(Item item, Isa level) {
  std::vector<SizeRange> slots{slot_of(item, level, 2)};
  while (slots.back().max != kUnbounded) {
    slots.push_back(slot_of(item, level, slots.back().max + 1));
  }
  return slots;
}

}  // namespace jitsort
