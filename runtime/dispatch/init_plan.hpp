// Which problems `init` tunes.
#pragma once

#include <functional>
#include <vector>

#include "runtime/dispatch/runtime.hpp"

namespace jitsort {

struct InitPlan {
  TuningEffort effort;
  std::vector<Direction> directions;
  bool batches;
  bool argsorts;
  bool retune;
  std::vector<Item> types{};
  std::function<void(Item type, size_t done, size_t total)> progress{};
};

void carry_out(const InitPlan& plan, Runtime& runtime);

}  // namespace jitsort
