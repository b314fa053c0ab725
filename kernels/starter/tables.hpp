// The starter set as the generator writes it and the library reads it. It holds no address, so
// loading the library has nothing to relocate.
#pragma once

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

  uint32_t code_offset;
  uint32_t code_bytes;  // 0 for a kernel in C++
  Parameters parameters;
  uint16_t min_size;
  uint16_t max_size;
  uint16_t vector_bits;
  uint16_t parts;  // where their numbers start among the lists
  uint16_t part_count;
  uint16_t family;    // in its operation's list
  uint8_t operation;  // in kOperations
  Item item;
  Direction direction;
  Isa isa;

  [[nodiscard]] SizeRange sizes() const {
    return {min_size, max_size == kUp ? kUnbounded : max_size};
  }

  [[nodiscard]] KernelSpec spec() const {
    const Family* const its_family = kOperations[operation]->families[family];
    const Problem problem{its_family->is_part ? nullptr : kOperations[operation], item, direction};
    return {{problem, sizes()}, isa, vector_bits, its_family, parameters};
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
