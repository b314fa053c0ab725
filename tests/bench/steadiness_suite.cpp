// Each process tunes for itself, and its code lies somewhere else.
#include <iostream>

#include "tests/bench/probes.hpp"

namespace jitsort::bench {
namespace {

std::vector<double> over_median(std::vector<double> values) {
  std::vector<double> sorted = values;
  std::ranges::sort(sorted);
  for (double& value : values) value /= sorted[sorted.size() / 2];
  return values;
}

}  // namespace

void run_steadiness(const Plan& plan, Report& report) {
  constexpr int kProcesses = 300;
  Json rows = Json::array();
  for (const Type type : plan.new_process_types) {
    std::cerr << "starting " << kProcesses << " processes for " << name(type) << '\n';
    std::vector<std::vector<double>> samples(2 * kSteadySizes.size());
    for (int process = 0; process < kProcesses; ++process) {
      const std::vector<double> ms =
          ms_in_new_process(plan, {Probe::steady_sizes, type, 0}, process);
      for (size_t i = 0; i < samples.size(); ++i) samples[i].push_back(ms.at(i));
    }
    double worst_of_all = 0;
    for (size_t size = 0; size < kSteadySizes.size(); ++size) {
      const std::vector<double> ours = over_median(samples[2 * size]);
      const std::vector<double> peer = over_median(samples[2 * size + 1]);
      // What slowed the peer in the same moment is the machine's doing.
      constexpr double kQuiet = 1.1;
      double worst = 0;
      double worst_if_quiet = 0;
      for (size_t i = 0; i < ours.size(); ++i) {
        worst = std::max(worst, ours[i] / std::max(peer[i], 1.0));
        if (peer[i] < kQuiet) worst_if_quiet = std::max(worst_if_quiet, ours[i]);
      }
      rows.push_back({{"type", name(type)},
                      {"n", kSteadySizes[size]},
                      {"jitsort", std::ranges::max(ours)},
                      {"peer", std::ranges::max(peer)},
                      {"jitsort_over_peer", worst},
                      {"jitsort_if_peer_is_steady", worst_if_quiet}});
      worst_of_all = std::max(worst_of_all, worst);
    }
    report.expect_at_most(std::string(name(type)) + " slowest process over the median",
                          worst_of_all, 1.5);
  }
  report.add_table("slowest process over the median one", rows);
}

}  // namespace jitsort::bench
