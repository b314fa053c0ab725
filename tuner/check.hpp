// The test that a kernel must pass before it is timed or chosen.
#pragma once

#include <memory>
#include <vector>

#include "kernels/model/trial.hpp"
#include "tuner/random.hpp"

namespace jitsort {

// The size at which a slot is timed.
size_t typical_size(const Slot& slot);

// Turns random bits into the floats that programs have. Most arrays would otherwise hold a NaN or a
// subnormal, which some kernels pass on to a slower one. Real floats also crowd into a few
// exponents, which matters to tags.
void make_floats_ordinary(const ItemLayout& type, const TrialData& data);

// Private inputs at both ends of a slot: ordinary keys, and any bits with repeats that include the
// extreme keys.
class OutputCheck {
 public:
  // `helper` is as for TrialFinder.
  OutputCheck(const Slot& slot, const Kernel* helper, Random& random);

  // Whether each result is right, and the kernel left the array's surroundings alone.
  bool passes(const Kernel& kernel);

 private:
  struct Input {
    size_t n;
    std::vector<uint64_t> words;  // with a margin at both ends
  };

  std::unique_ptr<Trial> trial_;
  Slot slot_;
  const Kernel* helper_;
  size_t arrays_;
  std::vector<Input> inputs_;
  std::vector<uint64_t> output_;
};

}  // namespace jitsort
