// The benchmark behind docs/performance.md.
#include <CLI/CLI.hpp>
#include <iostream>
#include <numeric>

#include "runtime/cli/commands.hpp"
#include "tests/bench/probes.hpp"
#include "tests/bench/sorters.hpp"
#include "tests/bench/suites.hpp"

namespace jitsort::bench {
namespace {

using Suite = void (*)(const Plan&, Report&);
constexpr std::array<std::pair<const char*, Suite>, 24> kSuites{{{"sizes", run_sizes},
                                                                 {"djbsort", run_djbsort},
                                                                 {"just-written", run_just_written},
                                                                 {"mixed", run_mixed},
                                                                 {"cold", run_cold},
                                                                 {"exported", run_exported},
                                                                 {"starters", run_starters},
                                                                 {"new-process", run_new_process},
                                                                 {"large", run_large},
                                                                 {"runs", run_runs},
                                                                 {"rows", run_rows},
                                                                 {"segments", run_segments},
                                                                 {"memory", run_memory},
                                                                 {"steadiness", run_steadiness},
                                                                 {"stable", run_stable},
                                                                 {"argsort", run_argsort},
                                                                 {"select", run_select},
                                                                 {"top-k", run_top_k},
                                                                 {"merge", run_merge},
                                                                 {"drop-in", run_drop_in},
                                                                 {"strings", run_strings},
                                                                 {"scalar", run_scalar},
                                                                 {"overheads", run_overheads},
                                                                 {"tuner", run_tuner}}};

std::vector<size_t> default_sizes() {
  std::vector<size_t> sizes(63);
  std::iota(sizes.begin(), sizes.end(), 2);
  sizes.insert(sizes.end(), {65,  72,  80,  90,  96,  100, 112, 127, 128, 129,  144,  160, 175,
                             192, 200, 224, 255, 256, 257, 288, 320, 350, 384,  400,  448, 500,
                             511, 512, 513, 576, 640, 700, 768, 830, 896, 1000, 1023, 1024});
  return sizes;
}

// A list option that defaults to all of its names.
template <class Value>
void add_choices(CLI::App& app, const char* flag, std::vector<Value>& chosen,
                 const std::vector<std::pair<std::string, Value>>& choices) {
  std::vector<std::string> names;
  for (const auto& [name, value] : choices) {
    names.push_back(name);
    chosen.push_back(value);
  }
  const auto choose = [&chosen, choices](const std::vector<std::string>& given) {
    chosen.clear();
    for (const auto& [name, value] : choices) {
      if (std::ranges::count(given, name) != 0) chosen.push_back(value);
    }
  };
  app.add_option_function<std::vector<std::string>>(flag, choose, "Default: all")
      ->delimiter(',')
      ->check(CLI::IsMember(names));
}

void describe_machine(const Plan& plan, Report& report) {
  report.add_table(
      "machine",
      Json::array({{{"cpu", info().cpu},
                    {"level", plan.level},
                    {"jitsort", version()},
                    {"tuned_for", plan.tune_for.empty() ? "both" : plan.tune_for},
                    {"init", "called first, except by the suites starters and new-process"}}}));
  Json peers = Json::array();
  for (const auto& versions : {vector_peer_versions(), scalar_peer_versions()}) {
    for (const auto& [peer, installed] : versions) {
      peers.push_back(
          {{"peer", peer},
           {"version", installed.empty() ? "MISSING: no ratio includes it" : installed}});
    }
  }
  report.add_table("peers", peers);
}

int run(int argc, char** argv) {
  if (argc > 1 && argv[1] == kProbeFlag) return run_probe({argv + 2, argv + argc});

  CLI::App app("Races jitsort against the other sorters that are installed.");
  Plan plan{{}, default_sizes(), {2000, 5000, 20'000, 100'000, 1'000'000, 16'000'000}, {}, "", ""};
  std::vector<Suite> suites;
  std::string folder = "bench-results";
  std::vector<std::pair<std::string, Type>> types;
  for (const Type type : cli::every_type()) {
    if (BenchItems::visit(type, []<class>() {})) types.emplace_back(name(type), type);
  }
  std::vector<std::pair<std::string, Keys>> patterns;
  for (size_t i = 0; i < kKeysNames.size(); ++i) patterns.emplace_back(kKeysNames[i], Keys(i));
  add_choices<Suite>(app, "--suite", suites, {kSuites.begin(), kSuites.end()});
  add_choices(app, "--type", plan.types, types);
  add_choices(app, "--keys", plan.patterns, patterns);
  app.add_option("--size", plan.sizes, "Default: 2 to 64, and 38 more to 1024")
      ->delimiter(',')
      ->check(CLI::Range(2, 100'000'000));
  app.add_option("--large-size", plan.large_sizes, "Default: six from 2000 to 16000000")
      ->delimiter(',')
      ->check(CLI::Range(2, 100'000'000));
  app.add_option("--isa", plan.level, "Highest level; avx2 holds the peers to AVX2 too");
  app.add_option("--tune-for", plan.tune_for, "at-rest, just-written or both (the default)");
  app.add_option("--graphs", plan.graph_folder, "Folder of edge lists (*.txt) for the segments")
      ->check(CLI::ExistingDirectory);
  app.add_option("--out", folder, "Folder for <level>.txt, .json and .svg")->capture_default_str();
  CLI11_PARSE(app, argc, argv);

  if (app.count("--type") != 0) plan.new_process_types = plan.types;
  const std::string highest = info().isa;
  if (!plan.level.empty()) configure({.isa = plan.level});
  plan.level = info().isa;
  plan.holds_peers = plan.level == "avx2" && plan.level != highest;
  if (plan.level == "avx2") hold_peers_to_avx2(argv);
  // No suite should meet a starter kernel by accident.
  init({.types = plan.types, .profile = "", .autotune = "eager", .tune_for = plan.tune_for});

  Report report;
  describe_machine(plan, report);
  for (const Suite suite : suites) suite(plan, report);
  report.finish(folder + '/' + plan.level);
  return 0;
}

}  // namespace
}  // namespace jitsort::bench

int main(int argc, char** argv) {
  try {
    return jitsort::bench::run(argc, argv);
  } catch (const std::exception& error) {
    std::cerr << "jitsort_bench: " << error.what() << '\n';
    return 1;
  }
}
