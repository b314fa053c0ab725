// What sort gains from keys that are mostly in order.
#include <iostream>

#include "tests/bench/peer_race.hpp"

namespace jitsort::bench {
namespace {

struct Presorted {
  Keys keys;
  double target;
};
constexpr std::array<Presorted, 3> kPresorted{
    {{Keys::appended, 4}, {Keys::two_runs, 1.5}, {Keys::five_runs, 1.5}}};

// The patterns take turns, so that a slow spell of the machine meets them all.
template <class T>
Json time_patterns(size_t n) {
  std::array<double, 1 + kPresorted.size()> ns;
  ns.fill(std::numeric_limits<double>::infinity());
  for (int round = 0; round < (n > 1'000'000 ? 2 : n > 100'000 ? 5 : 25); ++round) {
    for (size_t i = 0; i < ns.size(); ++i) {
      const Workload workload{n, n, i == 0 ? Keys::random : kPresorted[i - 1].keys};
      ns[i] = std::min(ns[i], time_sorters<T>({our_sorter<T>()}, workload, 1)[0]);
    }
  }
  Json row{{"type", name(type_of<T>)}, {"n", n}, {"random_ns", ns[0]}};
  for (size_t i = 0; i < kPresorted.size(); ++i)
    row[kKeysNames[static_cast<size_t>(kPresorted[i].keys)]] = ns[0] / ns[i + 1];
  return row;
}

}  // namespace

void run_runs(const Plan& plan, Report& report) {
  std::vector<size_t> sizes{100, 300, 1000};
  sizes.insert(sizes.end(), plan.large_sizes.begin(), plan.large_sizes.end());
  Json rows = Json::array();
  for (const Type type : plan.types) {
    std::cerr << "timing runs of " << name(type) << '\n';
    const size_t first = rows.size();
    BenchItems::visit(type, [&]<class T>() {
      for (const size_t n : sizes) rows.push_back(time_patterns<T>(n));
    });
    for (const auto [keys, target] : kPresorted) {
      const std::string pattern(kKeysNames[static_cast<size_t>(keys)]);
      std::vector<double> ratios;
      for (size_t i = first; i < rows.size(); ++i) ratios.push_back(rows[i][pattern]);
      const std::string what = std::string(name(type)) + ' ' + pattern + " over random";
      report.expect_at_least(what, geometric_mean(ratios), target);
      report.expect_at_least(what + ", worst size", std::ranges::min(ratios), 1);
    }
  }
  report.add_table("speed-up over our own time on random keys", rows);
}

}  // namespace jitsort::bench
