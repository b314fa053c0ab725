// Tells debuggers, profilers and the dump folder of the kernels that a process keeps.
#pragma once

#include <unordered_set>

#include "kernels/catalog/store.hpp"
#include "runtime/config/settings.hpp"

namespace jitsort {

// A file that cannot be written is logged, and tried again the next time.
class Reporter {
 public:
  Reporter(const KernelStore& store, const Settings& settings, const Log& log)
      : store_(store), settings_(settings), log_(log) {}

  // After each build, and each change of the settings.
  void announce_new_code();

  // The kernel and all that it calls, each once, if there is a dump folder.
  void dump(const KernelSpec& spec);
  void forget_dumps() { dumped_.clear(); }

 private:
  void update_perf_map();

  const KernelStore& store_;
  const Settings& settings_;
  const Log& log_;
  size_t known_to_debugger_ = 0;
  size_t known_to_profiler_ = 0;
  int64_t profiled_process_ = 0;
  bool has_warned_of_perf_ = false;
  std::unordered_set<KernelSpec, KernelSpecHash> dumped_;
};

}  // namespace jitsort
