// Measurements that need a process of their own. The benchmark starts itself again for each.
#pragma once

#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "tests/bench/suites.hpp"

namespace jitsort::bench {

inline constexpr std::string_view kProbeFlag = "--probe";

enum class Probe {
  start_up,       // init, or with n > 0 one sort of that size
  first_arrays,   // n arrays of 2 to 200 items, through one sorter
  longest_pause,  // the longest of many sorts of n items; negative if they end untuned
  steady_sizes,   // init, then each of kSteadySizes: our time, and a peer's
};

inline constexpr std::array<size_t, 24> kSteadySizes{
    3,   4,   6,   8,   12,  16,  24,  32,  40,   48,   64,     80,
    100, 128, 160, 192, 224, 256, 384, 512, 1024, 3000, 10'000, 40'000};

inline constexpr const char* kOurLoop = "sort";
inline constexpr const char* kOurSegments = "sort_segments";

struct ProbeRun {
  Probe probe;
  Type type;
  size_t n;
  std::string sorter = kOurLoop;
  std::string variables{};  // as a shell takes them
};

// What one process measures, in milliseconds.
std::vector<double> ms_in_new_process(const Plan& plan, const ProbeRun& run, int seed);

// Milliseconds for each: the median over this many processes, which take turns.
std::vector<double> median_ms(const Plan& plan, std::span<const ProbeRun> runs, int processes);

// The other side, given the arguments after the flag.
int run_probe(std::span<char*> arguments);

// Runs `measure` in a fork of this process, for what cannot be undone.
Json in_child_process(const std::function<Json()>& measure);

// A file with a quick tuning of all types and operations, as `jitsort tune` writes it.
class WholeProfile {
 public:
  WholeProfile();
  WholeProfile(const WholeProfile&) = delete;
  WholeProfile& operator=(const WholeProfile&) = delete;
  ~WholeProfile();

  [[nodiscard]] std::string variable() const { return "JITSORT_PROFILE='" + path_ + '\''; }

 private:
  std::string path_;
};

}  // namespace jitsort::bench
