// What this machine has chosen, in this process or in a profile. Looking tunes nothing.
#pragma once

#include <map>
#include <optional>

#include "runtime/dispatch/runtime.hpp"

namespace jitsort {

class KnownChoices {
 public:
  explicit KnownChoices(const Runtime& runtime) : runtime_(runtime) {}

  std::optional<KernelSpec> find(const Problem& problem, size_t n, Isa level);

 private:
  // Each level has a profile of its own.
  struct Saved {
    Profile profile;
    std::map<Problem, std::vector<Decision>, ProblemOrder> decisions{};
  };

  const std::vector<Decision>& saved_for(const Problem& problem, Isa level);

  const Runtime& runtime_;
  std::map<Isa, Saved> saved_;
};

}  // namespace jitsort
