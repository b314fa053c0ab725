#include "tests/bench/insertion_sorts.hpp"
#include "tests/bench/suites.hpp"
#include "tests/bench/timing.hpp"

namespace jitsort::bench {
namespace {

Json race_against(const std::vector<Sorter<Kv64>>& rivals, size_t n) {
  std::vector<Sorter<Kv64>> sorters{our_sorter<Kv64>()};
  sorters.insert(sorters.end(), rivals.begin(), rivals.end());
  const std::vector<double> ns = time_sorters(sorters, {n, n}, 15);
  const size_t fastest = std::min_element(ns.begin() + 1, ns.end()) - ns.begin();
  return {{"n", n},
          {"kernel", choice(Type::kv64, n).kernel},
          {"jitsort_ns", ns[0]},
          {"rival", sorters[fastest].name},
          {"rival_ns", ns[fastest]},
          {"ratio", ns[fastest] / ns[0]}};
}

}  // namespace

void run_scalar(const Plan& plan, Report& report) {
  init({.types = {Type::kv64}, .isa = "scalar"});
  const std::vector<Sorter<Kv64>> insertion_sorts{
      {"insertion Def", sort_each<Kv64, insertion_def<Kv64>>},
      {"insertion POp", sort_each<Kv64, insertion_pop<Kv64>>},
      {"insertion STL", sort_each<Kv64, insertion_stl<Kv64>>},
      {"insertion AIF", sort_each<Kv64, insertion_aif<Kv64>>}};
  Json rows = Json::array();
  std::vector<double> ratios;
  for (size_t n = 2; n <= 16; ++n) {
    rows.push_back(race_against(insertion_sorts, n));
    ratios.push_back(rows.back()["ratio"]);
  }
  report.expect_at_least("kv64 2-16, scalar, over insertion sort", geometric_mean(ratios), 2.72);
  rows.push_back(race_against({scalar_peers<Kv64>().front()}, 256));
  report.expect_at_least("kv64 256, scalar RSS, over std::sort", rows.back()["ratio"], 2.0);
  report.add_table("scalar kernels", rows);
  init({.types = plan.types, .isa = plan.level});
}

}  // namespace jitsort::bench
