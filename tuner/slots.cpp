#include "tuner/slots.hpp"

#include <bit>

#include "kernels/drivers/kernel_source.hpp"

namespace jitsort {

SizeRange slot_of(size_t n, Operation operation) {
  if (n <= kMaxListedWires || shares_lanes(operation)) return {n, n};
  if (n > kMaxTabledSize) return {kMaxTabledSize + 1, kUnbounded};
  const size_t step = std::bit_floor(n - 1) / 4;
  const size_t below = (n - 1) / step * step;
  return {below + 1, below + step};
}

std::vector<SizeRange> all_slots(Operation operation) {
  std::vector<SizeRange> slots{slot_of(2, operation)};
  while (slots.back().max != (shares_lanes(operation) ? kMaxLaneItems : kUnbounded)) {
    slots.push_back(slot_of(slots.back().max + 1, operation));
  }
  return slots;
}

size_t typical_size(SizeRange slot, Item item) {
  // Several base cases, and still few pages for a first call to touch.
  constexpr size_t kLargeBytes = 40 << 10;
  return slot.max == kUnbounded ? kLargeBytes / layout_of(item).bytes
                                : (slot.min + slot.max + 1) / 2;
}

}  // namespace jitsort
