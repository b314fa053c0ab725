#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "kernels/key_order.hpp"
#include "kernels/schedule/scalar_program.hpp"
#include "kernels/spec.hpp"

namespace jitsort {

// The context of a Register Sample Sort classifier. It appends each of n items to the bucket
// whose index is the number of splitters below the item's rank.
struct Buckets {
  std::array<std::byte*, 4> ends;
  std::array<uint64_t, 3> splitters;  // ranks, in ascending order
  KeyRank rank;                       // a generated classifier has it built in
};

inline constexpr unsigned kMaxBlock = 5;

void schedule_classifier(const KernelSpec& spec, ScalarProgram& program);

}  // namespace jitsort
