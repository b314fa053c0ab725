// Times kernels against each other.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "kernels/kernel.hpp"
#include "kernels/spec.hpp"
#include "tuner/effort.hpp"
#include "tuner/random.hpp"
#include "tuner/trial.hpp"

namespace jitsort {

using Clock = int64_t (*)();  // in nanoseconds
int64_t steady_nanoseconds();

struct Contender {
  const Kernel* kernel;
  size_t code_bytes;
  bool is_shared = false;  // it serves neighbouring sizes too
};

struct Standing {
  size_t contender;
  double ns;  // per sort
};

// The winner, then the others from the fastest on. A contender whose output is wrong is left out.
// A shared kernel wins within 12% of the fastest; failing that, the smallest code within 2%.
std::vector<Standing> race(std::span<const Contender> contenders, const Trial& trial,
                           TuningEffort effort, Random& random, Clock clock);

}  // namespace jitsort
