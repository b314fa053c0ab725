// The test that a candidate must pass before it is timed.
#pragma once

#include <vector>

#include "kernels/kernel.hpp"
#include "kernels/spec.hpp"
#include "tuner/random.hpp"
#include "tuner/trial.hpp"

namespace jitsort {

// Private inputs at both ends of a slot: random keys, and repeats that include the extreme keys.
class OutputCheck {
 public:
  OutputCheck(const Trial& trial, Random& random);

  // Whether each output is in order, has the same items, and left its surroundings alone.
  bool passes(const Kernel& kernel);

 private:
  struct Input {
    size_t n;
    std::vector<uint64_t> words;  // with a margin at both ends
  };

  Trial trial_;
  size_t arrays_;
  std::vector<Input> inputs_;
  std::vector<uint64_t> output_;
};

}  // namespace jitsort
