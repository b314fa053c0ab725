// The starter set as the generator writes it and the library reads it. It holds no address, so
// loading the library has nothing to relocate.
#pragma once

#include <algorithm>
#include <cstdint>

#include "kernels/catalog/catalog.hpp"
#include "kernels/model/family.hpp"

namespace jitsort {

// A kernel's place among the records. Record 0 stands for none.
using StarterNumber = uint16_t;
inline constexpr size_t kMostStarters = 8192;

// A KernelSpec without ranks, with its code and its parts.
struct StarterRecord {
  static constexpr uint16_t kUp = UINT16_MAX;

  uint16_t parameters;  // where they start among the lists
  uint16_t code_start;  // in units of MachineCode::kAlignment
  uint16_t code_bytes;  // 0 for a kernel in C++
  uint16_t min_size;
  uint16_t max_size;
  uint16_t problem;  // its problem_index, with the operation that lists its family
  uint16_t parts;    // where their numbers start among the lists
  uint8_t part_count;
  uint8_t family;  // in that operation's list
  uint8_t vector_bytes;
  Isa isa;

  [[nodiscard]] SizeRange sizes() const {
    return {min_size, max_size == kUp ? kUnbounded : max_size};
  }

  [[nodiscard]] KernelSpec spec(const uint16_t* lists) const {
    Problem its_problem = problem_at(problem);
    const Family* const its_family = its_problem.operation->families[family];
    if (its_family->is_part) its_problem.operation = nullptr;
    Parameters values;
    std::copy_n(&lists[parameters], values.values.size(), values.values.begin());
    return {{its_problem, sizes()}, isa, uint16_t(8 * vector_bytes), its_family, values};
  }
};
static_assert(std::has_unique_object_representations_v<StarterRecord>);

// A ladder lists the starters of one problem at one level by ascending size, and ends with 0.
inline constexpr size_t kLadderCount = kIsas.size() * kProblemCount;
constexpr size_t ladder_index(const Problem& problem, Isa level) {
  return static_cast<size_t>(level) * kProblemCount + problem_index(problem);
}

#pragma GCC visibility push(hidden)
extern "C" {
extern const uint16_t starter_ladders[];  // where each starts among the lists
extern const StarterNumber starter_lists[];
extern const StarterRecord starter_records[];
extern const uint8_t starter_code[];
}
#pragma GCC visibility pop

}  // namespace jitsort
