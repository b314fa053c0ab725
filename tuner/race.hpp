// Times kernels against each other.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "kernels/model/effort.hpp"
#include "kernels/model/kernel.hpp"
#include "kernels/model/spec.hpp"
#include "tuner/random.hpp"

namespace jitsort {

using Clock = int64_t (*)();  // in nanoseconds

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
// `helper` is the kernel that the operation builds on, if any.
std::vector<Standing> race(std::span<const Contender> contenders, const Slot& slot,
                           const Kernel* helper, TuningEffort effort, Random& random, Clock clock);

}  // namespace jitsort
