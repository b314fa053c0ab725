#include "runtime/python/plan.hpp"

#include <algorithm>
#include <bit>

namespace jitsort::python {

Plan::Plan(const Positions& positions, size_t n, size_t select_passes)
    : select_passes_(select_passes) {
  add({0, n}, positions.stretches());
}

// Splits the items at the middle stretch, and returns the cost of the steps that it has added.
// The first and last stretch may reach beyond the items.
size_t Plan::add(Stretch items, std::span<const Stretch> wanted) {
  if (wanted.empty() || items.size() < 2) return 0;
  const size_t middle = wanted.size() / 2;
  const Stretch run{std::max(wanted[middle].first, items.first),
                    std::min(wanted[middle].end, items.end)};
  const size_t sort_cost = items.size() * std::bit_width(items.size());
  size_t cost = items.size() * select_passes_;
  const size_t earlier_steps = steps_.size();
  if (run.size() < items.size() && cost < sort_cost) {
    // At the end of the run that cuts off more.
    const size_t rank = run.first - items.first > items.end - run.end ? run.first : run.end - 1;
    steps_.push_back({items, rank - items.first});
    cost += add({items.first, rank}, wanted.first(run.first < rank ? middle + 1 : middle));
    cost += add({rank + 1, items.end}, wanted.subspan(rank + 1 < run.end ? middle : middle + 1));
    if (cost < sort_cost) return cost;
    steps_.resize(earlier_steps);
  }
  steps_.push_back({items, std::nullopt});
  return sort_cost;
}

}  // namespace jitsort::python
