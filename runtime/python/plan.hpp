// Chooses the selections and sorts that put some ranks in place, at no more than a sort's cost.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "runtime/python/positions.hpp"

namespace jitsort::python {

struct Step {
  Stretch items;
  std::optional<size_t> rank;  // among those items; nothing to sort them
};

class Plan {
 public:
  // A sort of n items counts as log2(n) passes over them, and a selection as `select_passes`.
  Plan(const Positions& positions, size_t n, size_t select_passes);

  [[nodiscard]] std::span<const Step> steps() const { return steps_; }
  [[nodiscard]] bool is_a_sort() const { return steps_.size() == 1 && !steps_[0].rank; }

 private:
  size_t add(Stretch items, std::span<const Stretch> wanted);

  size_t select_passes_;
  std::vector<Step> steps_;
};

}  // namespace jitsort::python
