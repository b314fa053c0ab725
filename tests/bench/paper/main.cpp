// ./run paper
#include <sched.h>
#include <unistd.h>

#include <CLI/CLI.hpp>
#include <filesystem>
#include <fstream>
#include <iostream>
#include <jitsort/jitsort.hpp>

#include "tests/bench/paper/experiments.hpp"
#include "tests/bench/paper/page.hpp"
#include "tests/bench/paper/sections.hpp"

namespace jitsort::bench {
namespace {

// A quarter more than the largest cache that the system reports, and 128 MiB at least.
size_t uncached_mib() {
  size_t bytes = std::max({sysconf(_SC_LEVEL2_CACHE_SIZE), sysconf(_SC_LEVEL3_CACHE_SIZE),
                           sysconf(_SC_LEVEL4_CACHE_SIZE), 0L});
  for (int index = 0; index < 5; ++index) {
    size_t kib = 0;
    std::ifstream("/sys/devices/system/cpu/cpu0/cache/index" + std::to_string(index) + "/size") >>
        kib;
    bytes = std::max(bytes, kib << 10);
  }
  return std::max<size_t>((bytes + bytes / 4) >> 20, 128);
}

void stay_on_this_core() {
  cpu_set_t core;
  CPU_ZERO(&core);
  CPU_SET(sched_getcpu(), &core);
  sched_setaffinity(0, sizeof core, &core);
}

std::string tuned_kernels() {
  std::string text;
  for (const size_t n : {4, 8, 16, 32, 256})
    text += (text.empty() ? "" : ", ") + std::string(choice(Type::kv64, n).kernel);
  return text;
}

int run(int argc, char** argv) {
  CLI::App app("Repeats the paper's five experiments, and writes report.html and figures.csv.",
               "./run paper");
  bool quick = false;
  std::string folder = "paper-results";
  int measures = 0;
  size_t buffer_mib = uncached_mib();
  app.add_flag("--quick", quick, "Take 25 measures of each variant, not 200");
  app.add_option("--out", folder, "Folder for the results")->capture_default_str();
  app.add_option("--measures", measures, "Take this many")->check(CLI::Range(1, 10'000));
  app.add_option("--buffer-mib", buffer_mib,
                 "ArrayInRow's buffer; it should exceed the last-level cache")
      ->check(CLI::Range(1, 1 << 16))
      ->capture_default_str();
  CLI11_PARSE(app, argc, argv);

  // A folder that cannot be written shows now, not after the measuring.
  std::filesystem::create_directories(folder);
  if (access(folder.c_str(), W_OK) != 0) throw std::runtime_error("cannot write to " + folder);
  if (info().isa == std::string("portable"))
    throw std::runtime_error(std::string("no code can be generated: ") + info().isa_reason);

  stay_on_this_core();
  const Meter meter;
  const std::string unit = meter.unit();
  const Setup setup{meter,
                    measures != 0 ? measures
                    : quick       ? 25
                                  : 200,
                    buffer_mib << 20, folder + "/tuned.profile"};
  std::filesystem::remove(setup.tuned_profile);
  init({.types = {Type::kv64}, .order = Order::ascending, .profile = "", .autotune = "eager"});
  save_profile(setup.tuned_profile);
  const std::vector<std::pair<std::string, std::string>> facts{
      {"CPU", info().cpu + std::string(", level ") + info().isa},
      {"Measured in", meter.description()},
      {"Software", std::string("jitsort ") + version() + ", compiler " __VERSION__},
      {"Measures", std::to_string(setup.measures) +
                       " of each variant; twice that in 3 and 4, fewer and longer ones in 2"},
      {"The tuner's picks for 4, 8, 16, 32 and 256 items", tuned_kernels()}};

  std::vector<Experiment> results;
  for (const auto experiment : {one_array_repeat, array_in_row, quicksort_base_cases,
                                rss_parameters, rss_base_cases, ips4o_base_cases}) {
    results.push_back(experiment(setup));
    std::cerr << "measured " << results.back().id << '\n';
  }
  const std::vector<Section> sections{describe_one_array_repeat(results[0], unit),
                                      describe_array_in_row(results[1], setup.uncached_bytes, unit),
                                      describe_quicksort(results[2], unit),
                                      describe_rss(results[3], results[4], unit),
                                      describe_ips4o(results[5], unit)};

  for (const Section& section : sections) {
    std::cout << '\n' << section.title << '\n';
    for (const Claim& claim : section.claims) {
      std::cout << "  " << claim.what << ": " << claim.here
                << (claim.paper.empty() ? "" : "; paper: ") << claim.paper
                << (claim.verdict.empty() ? "" : "; ") << claim.verdict << '\n';
    }
  }
  std::ofstream page(folder + "/report.html");
  std::ofstream csv(folder + "/figures.csv");
  write_page(page, facts, sections);
  write_csv(csv, results, unit);
  if (!page.flush() || !csv.flush()) throw std::runtime_error("cannot write to " + folder);
  std::cout << "\nMeasured in " << meter.description() << ".\nwrote " << folder
            << "/report.html and figures.csv\n";
  return 0;
}

}  // namespace
}  // namespace jitsort::bench

int main(int argc, char** argv) {
  try {
    return jitsort::bench::run(argc, argv);
  } catch (const std::exception& error) {
    std::cerr << "paper: " << error.what() << '\n';
    return 1;
  }
}
