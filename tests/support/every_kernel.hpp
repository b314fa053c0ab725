#pragma once

#include <vector>

#include "kernels/cpu.hpp"
#include "tuner/candidates.hpp"
#include "tuner/slots.hpp"

namespace jitsort::test {

// The levels that this CPU has, from the highest down.
inline std::vector<Isa> runnable_levels() {
  std::vector<Isa> levels{detect_cpu().level};
  while (levels.back() != Isa::portable) levels.push_back(traits_of(levels.back()).below);
  return levels;
}

inline std::vector<KernelSpec> every_candidate(Item item, Direction direction, Isa level,
                                               Operation operation = Operation::sort) {
  std::vector<KernelSpec> all;
  for (const SizeRange slot : all_slots(operation)) {
    const auto specs =
        candidates_for({item, direction, operation}, slot, level, TuningEffort::thorough);
    all.insert(all.end(), specs.begin(), specs.end());
  }
  return all;
}

}  // namespace jitsort::test
