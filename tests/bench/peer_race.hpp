#pragma once

#include <optional>

#include "tests/bench/suites.hpp"
#include "tests/bench/timing.hpp"

namespace jitsort::bench {

// One row of a table: our time, the fastest peer's, and every sorter's.
template <class T>
Json race_peers(const Sorter<T>& ours, const Workload& workload, int rounds) {
  std::vector<Sorter<T>> sorters{ours};
  for (const auto& peers : {vector_peers<T>(), scalar_peers<T>()}) {
    sorters.insert(sorters.end(), peers.begin(), peers.end());
  }
  // Insertion sort is quadratic, unless the keys are in order.
  if (workload.max_n > 4096 && workload.keys != Keys::sorted)
    std::erase_if(sorters, [](auto& one) { return one.name == "insertion"; });
  // Seconds a sort, and it never wins: pdqsort is the same algorithm, improved.
  if (workload.max_n > 1'000'000 && sorters.size() > 3)
    std::erase_if(sorters, [](auto& one) { return one.name == "std::sort"; });
  const std::vector<double> ns = time_sorters(sorters, workload, rounds);
  const size_t fastest = std::min_element(ns.begin() + 1, ns.end()) - ns.begin();
  Json all;
  for (size_t i = 0; i < ns.size(); ++i) all[sorters[i].name] = ns[i];
  return {{"type", name(type_of<T>)},      {"keys", kKeysNames[static_cast<size_t>(workload.keys)]},
          {"n", workload.max_n},           {"jitsort_ns", ns[0]},
          {"peer", sorters[fastest].name}, {"peer_ns", ns[fastest]},
          {"ratio", ns[fastest] / ns[0]},  {"all_ns", all}};
}

inline bool has_speed_targets(Type type) {
  return type == Type::kv64 || (type >= Type::u32 && type <= Type::f64);
}

// Without the two vector sorters that take every type, a ratio says nothing of a target.
inline void expect_ratio(Report& report, const std::string& what, double ratio, double target) {
  const auto is_installed = [](const PeerVersion& peer) {
    return !peer.version.empty() || peer.name == "djbsort";
  };
  if (std::ranges::all_of(vector_peer_versions(), is_installed))
    report.expect_at_least(what, ratio, target);
}

}  // namespace jitsort::bench
