#include "kernels/model/operation.hpp"

#include <algorithm>
#include <bit>

#include "kernels/model/family.hpp"

namespace jitsort {

[[gnu::hot]] SizeRange graded_slot_of(size_t n) {
  if (n <= kMostExactSlot) return {n, n};
  if (n > kMaxTabledSize) return {kMaxTabledSize + 1, kUnbounded};
  const size_t step = std::bit_floor(n - 1) / kSlotsPerDoubling;
  const size_t below = (n - 1) / step * step;
  return {below + 1, below + step};
}

[[gnu::hot]] SizeRange sort_slot_of(size_t n) {
  return n <= kMaxTabledSize ? graded_slot_of(n) : sizes_in_cell(cell_index(n));
}

std::vector<SizeRange> all_slots(const Operation& operation) {
  std::vector<SizeRange> slots{operation.slot_of(2)};
  while (slots.back().max < operation.most_items)
    slots.push_back(operation.slot_of(slots.back().max + 1));
  return slots;
}

Candidates::Candidates(const Slot& its_slot, Isa its_level, TuningEffort effort)
    : slot{its_slot, named_sizes(its_slot.sizes)},
      level(its_level),
      is_thorough(effort == TuningEffort::thorough),
      list{slot.operation->estimate(slot, level)} {}

void Candidates::add(const KernelSpec& spec) {
  if (includes(level, spec.isa) && refusal(spec) == nullptr &&
      std::ranges::find(list, spec) == list.end()) {
    list.push_back(spec);
  }
}

std::vector<KernelSpec> candidates_for(const Slot& slot, Isa level, TuningEffort effort) {
  Candidates candidates(slot, level, effort);
  for (const Family* family : slot.operation->families) {
    if (effort >= slot.operation->timed_from && family->propose != nullptr)
      family->propose(candidates);
  }
  return std::move(candidates.list);
}

}  // namespace jitsort
