#include <iostream>

#include "tests/bench/peer_race.hpp"
#include "tests/bench/probes.hpp"

namespace jitsort::bench {
namespace {

struct Stage {
  size_t arrays;
  int processes;
  const char* rival;
  double target;
};
constexpr std::array<Stage, 5> kStages{{{100, 41, "VQSort", 1.0 / 3},
                                        {500, 41, "std::sort", 1},
                                        {5000, 21, "VQSort", 0},
                                        {50'000, 11, "VQSort", 1},
                                        {1'000'000, 3, "VQSort", 1.2}}};

// The scalar peers are several times slower, and would take minutes on the most arrays.
std::vector<std::string> peer_names(Type type, size_t arrays) {
  std::vector<std::string> names;
  BenchItems::visit(type, [&]<class T>() {
    for (const Sorter<T>& peer : vector_peers<T>()) names.push_back(peer.name);
    if (arrays > 5000 && !names.empty()) return;
    for (const Sorter<T>& peer : scalar_peers<T>()) names.push_back(peer.name);
  });
  return names;
}

void race_first_arrays(const Plan& plan, Type type, const Stage& stage, const WholeProfile& profile,
                       Json& rows, Report& report) {
  std::vector<ProbeRun> runs;
  for (const char* call : {kOurLoop, kOurSegments}) {
    runs.push_back({Probe::first_arrays, type, stage.arrays, call});
    runs.push_back({Probe::first_arrays, type, stage.arrays, call, profile.variable()});
  }
  const size_t ours = runs.size();
  for (const std::string& peer : peer_names(type, stage.arrays))
    runs.push_back({Probe::first_arrays, type, stage.arrays, peer});
  const std::vector<double> ms = median_ms(plan, runs, stage.processes);
  const size_t fastest = std::min_element(ms.begin() + ptrdiff_t(ours), ms.end()) - ms.begin();

  for (size_t i = 0; i < ours; i += 2) {
    const auto ratio_to = [&](const std::string& peer) {
      const auto found = std::ranges::find(runs, peer, &ProbeRun::sorter);
      return found != runs.end() ? Json(ms[found - runs.begin()] / ms[i]) : Json();
    };
    rows.push_back({{"type", name(type)},
                    {"arrays", stage.arrays},
                    {"call", runs[i].sorter},
                    {"ms", ms[i]},
                    {"with_profile_ms", ms[i + 1]},
                    {"peer", runs[fastest].sorter},
                    {"ratio", ms[fastest] / ms[i]},
                    {"over_VQSort", ratio_to("VQSort")},
                    {"over_std_sort", ratio_to("std::sort")}});
    const std::string what = std::string(name(type)) + ' ' + runs[i].sorter + ", first " +
                             std::to_string(stage.arrays) + " arrays";
    if (const Json ratio = ratio_to(stage.rival); !ratio.is_null() && stage.target != 0)
      report.expect_at_least(what + " over " + stage.rival, ratio, stage.target);
    constexpr double kNoise = 1.05;  // between medians of the same program
    report.expect_at_most(what + ", time with a profile", ms[i + 1] / ms[i], kNoise);
  }
}

void time_pauses(const Plan& plan, Type type, const WholeProfile& profile, Json& rows,
                 Report& report) {
  double longest = 0;
  for (const size_t n : {16, 100, 256, 2000}) {
    const std::array<ProbeRun, 3> runs{
        {{Probe::longest_pause, type, n},
         {Probe::longest_pause, type, n, kOurLoop, profile.variable()},
         {Probe::longest_pause, type, n, kOurLoop, "JITSORT_AUTOTUNE=off"}}};
    const std::vector<double> ms = median_ms(plan, runs, 5);
    if (std::min(ms[0], ms[1]) < 0) throw std::logic_error("a busy program was never tuned");
    rows.push_back({{"type", name(type)},
                    {"n", n},
                    {"longest_ms", ms[0]},
                    {"with_profile_ms", ms[1]},
                    {"with_tuning_off_ms", -ms[2]}});
    longest = std::max({longest, ms[0], ms[1]});
  }
  report.expect_at_most(std::string(name(type)) + " longest call while tuning, ms", longest, 1);
}

}  // namespace

void run_new_process(const Plan& plan, Report& report) {
  const WholeProfile profile;
  Json rows = Json::array();
  Json pauses = Json::array();
  for (const Type type : plan.new_process_types) {
    std::cerr << "racing new processes of " << name(type) << '\n';
    for (const Stage& stage : kStages) race_first_arrays(plan, type, stage, profile, rows, report);
    time_pauses(plan, type, profile, pauses, report);
  }
  report.add_table("a new process without init, sizes 2 to 200", rows);
  report.add_table("the longest call of a process that tunes as it goes", pauses);
}

}  // namespace jitsort::bench
