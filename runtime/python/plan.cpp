#include "runtime/python/plan.hpp"

#include <algorithm>
#include <bit>
#include <utility>

namespace jitsort::python {
namespace {

// Fitted on an AMD Zen 3. A sort ends in networks, which take the place of its last passes.
constexpr size_t cost_of_sorting(size_t n) {
  return 2 * n * (std::max<size_t>(std::bit_width(n), 5) - 4);
}

// A selection sorts a sample, and the last few hundred items, however few it has.
constexpr size_t kCostOfAnySelection = 4000;

}  // namespace

Plan::Plan(Positions wanted, size_t n, Costs costs) : wanted_(std::move(wanted)), costs_(costs) {
  const size_t cost = add({0, n}, wanted_.stretches());
  if (cost != 0 && cost + n * costs.to_start > cost_of_sorting(n))
    steps_.assign({{{0, n}, std::nullopt}});
}

void Plan::follow(void* row, size_t item_bytes, jitsort_type type, jitsort_flags order,
                  const jitsort_threads* threads) const {
  for (const auto& [items, rank] : steps_) {
    std::byte* const start = static_cast<std::byte*>(row) + items.first * item_bytes;
    check(rank ? jitsort_select(start, items.size(), *rank, type, order)
               : jitsort_sort_threaded(start, items.size(), type, order, threads));
  }
}

// Splits the items at the middle stretch, and returns the cost of the steps that it has added.
// The first and last stretch may reach beyond the items.
size_t Plan::add(Stretch items, std::span<const Stretch> wanted) {
  if (wanted.empty() || items.size() < 2) return 0;
  const size_t middle = wanted.size() / 2;
  const Stretch run{std::max(wanted[middle].first, items.first),
                    std::min(wanted[middle].end, items.end)};
  const size_t sort_cost = cost_of_sorting(items.size());
  size_t cost = items.size() * costs_.each_selection + kCostOfAnySelection;
  if (wanted.size() == 1 && run.size() == 1) {  // the library knows when to sort instead
    steps_.push_back({items, run.first - items.first});
    return std::min(cost, sort_cost);
  }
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
