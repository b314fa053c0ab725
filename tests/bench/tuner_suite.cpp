#include "tests/bench/suites.hpp"
#include "tests/bench/timing.hpp"

namespace jitsort::bench {
namespace {

std::vector<Choice> choices_at(Type type, Effort effort) {
  init({.types = {type}, .order = Order::ascending, .effort = effort, .retune = true});
  std::vector<Choice> choices;
  for (size_t n = 2; n <= 1024; n = choices.back().max_n + 1) choices.push_back(choice(type, n));
  return choices;
}

// Each effort's choices are forced in turn and timed here, apart from the tuner's own timing.
template <class T>
Json losses_to_thorough() {
  const std::vector<Choice> thorough = choices_at(type_of<T>, Effort::thorough);
  const std::vector<Choice> quick = choices_at(type_of<T>, Effort::quick);
  const std::vector<Choice> estimate = choices_at(type_of<T>, Effort::estimate);
  std::vector<double> quick_ratios;
  std::vector<double> estimate_ratios;
  for (size_t slot = 0; slot < thorough.size(); ++slot) {
    const auto slowdown = [&](const Choice& other) {
      const std::vector<double> ns =
          time_sorters<T>({our_sorter<T>(thorough[slot].kernel), our_sorter<T>(other.kernel)},
                          {thorough[slot].timed_n, thorough[slot].timed_n});
      return ns[1] / ns[0];
    };
    quick_ratios.push_back(slowdown(quick.at(slot)));
    estimate_ratios.push_back(slowdown(estimate.at(slot)));
  }
  init({.types = {type_of<T>}, .retune = true});
  return {{"type", name(type_of<T>)},
          {"quick_percent", 100 * (geometric_mean(quick_ratios) - 1)},
          {"estimate_percent", 100 * (geometric_mean(estimate_ratios) - 1)}};
}

}  // namespace

void run_tuner(const Plan& plan, Report& report) {
  Json rows = Json::array();
  for (const Type type : plan.types) {
    BenchItems::visit(type, [&]<class T>() { rows.push_back(losses_to_thorough<T>()); });
    report.expect_at_most(std::string(name(type)) + " quick behind thorough, %",
                          rows.back()["quick_percent"], 5);
  }
  report.add_table("time lost to the thorough choice", rows);
}

}  // namespace jitsort::bench
