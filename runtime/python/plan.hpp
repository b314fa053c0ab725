// Chooses the selections and sorts that put some ranks in place, at no more than a sort's cost.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "runtime/python/positions.hpp"

namespace jitsort::python {

// For each item, in units of which one level of a sort takes 2.
struct Costs {
  size_t each_selection;
  size_t to_start;  // what selecting at all costs, and a plain sort does not
};

class Plan {
 public:
  Plan(Positions wanted, size_t n, Costs costs);

  [[nodiscard]] std::span<const Stretch> wanted() const { return wanted_.stretches(); }
  [[nodiscard]] bool is_a_sort() const { return steps_.size() == 1 && !steps_[0].rank; }

  // Takes the steps on one row. Only those that are sorts use the threads.
  void follow(void* row, size_t item_bytes, jitsort_type type, jitsort_flags order,
              const jitsort_threads* threads) const;

 private:
  struct Step {
    Stretch items;
    std::optional<size_t> rank;  // among those items; nothing to sort them
  };

  size_t add(Stretch items, std::span<const Stretch> wanted);

  Positions wanted_;
  Costs costs_;
  std::vector<Step> steps_;
};

}  // namespace jitsort::python
