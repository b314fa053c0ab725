// A bitonic sort is written layer by layer, as steps that each replace two vectors. If the vectors
// outnumber the registers, every layer would then spill half of them, and on AVX2 the longest
// kernel would outgrow the CPU's cache of decoded instructions. So the steps are held back and
// reordered.
#pragma once

#include <string>
#include <vector>

#include "kernels/codegen/item_ops.hpp"
#include "kernels/networks/reorder.hpp"

namespace jitsort {

class PairSteps {
 public:
  PairSteps(ItemOps& ops, unsigned vectors) : program_(ops.program), pairs_{vectors, {}} {
    constexpr unsigned kTemporaries = 2;
    const unsigned words = ops.carries_payload() ? 2 : 1;
    if (vectors * words > program_.registers) seats_ = (program_.registers - kTemporaries) / words;
  }

  // Of the steps that follow.
  template <class... Pieces>
  void note(const Pieces&... pieces) {
    if (seats_ == 0) return program_.note(pieces...);
    if (program_.scalar.notes.enabled()) notes_.push_back(concat(pieces...));
  }

  // The instructions from here to the next step work on these two vectors, which may be the same.
  void begin(unsigned a, unsigned b) {
    if (seats_ == 0) return;
    pairs_.comparators.push_back({static_cast<uint16_t>(a), static_cast<uint16_t>(b)});
    steps_.push_back({program_.instructions.size(), notes_.size()});
  }

  // Puts the steps so far in their final order.
  void settle() {
    if (steps_.empty()) return;
    std::vector<VectorInstruction>& instructions = program_.instructions;
    const size_t start = steps_[0].first_instruction;
    steps_.push_back({instructions.size(), 0});
    const std::vector<VectorInstruction> written(instructions.begin() + ptrdiff_t(start),
                                                 instructions.end());
    instructions.resize(start);
    size_t noted = 0;
    for (const size_t i : order_for_locality(pairs_, seats_)) {
      if (std::exchange(noted, steps_[i].notes) != steps_[i].notes)
        program_.note(notes_[noted - 1]);
      instructions.insert(instructions.end(),
                          written.data() + (steps_[i].first_instruction - start),
                          written.data() + (steps_[i + 1].first_instruction - start));
    }
    steps_.clear();
    pairs_.comparators.clear();
  }

 private:
  struct Step {
    size_t first_instruction;
    size_t notes;  // how many there were
  };

  VectorProgram& program_;
  unsigned seats_ = 0;  // 0: all vectors fit, and steps stay as they are written
  Network pairs_;
  std::vector<Step> steps_;
  std::vector<std::string> notes_;
};

}  // namespace jitsort
