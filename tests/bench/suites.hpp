// Each suite measures through the public API and adds its tables and targets to the report.
// All but two time a process that has called init.
#pragma once

#include "tests/bench/report.hpp"
#include "tests/bench/workload.hpp"

namespace jitsort::bench {

struct Plan {
  std::vector<Type> types;
  std::vector<size_t> sizes;
  std::vector<size_t> large_sizes;
  std::vector<Keys> patterns;
  std::string level;
  std::string graph_folder;
  bool holds_peers = false;  // to a level below the CPU's
  std::string tune_for{};    // empty: the default
  std::vector<Type> new_process_types{Type::u32, Type::f64, Type::kv64};
};

// Against the peers: one size repeated, sizes mixed, and cold calls.
void run_sizes(const Plan& plan, Report& report);
void run_mixed(const Plan& plan, Report& report);
void run_cold(const Plan& plan, Report& report);

// i32 and i64 from 13 to 3,000 items, against djbsort alone.
void run_djbsort(const Plan& plan, Report& report);

// The same sizes as run_sizes, each array just written item by item and then read. The whole loop
// is timed.
void run_just_written(const Plan& plan, Report& report);

// The same sizes, through the code that jitsort_export writes after a quick tuning.
void run_exported(const Plan& plan, Report& report);

// Without init: the same sizes where executable memory is denied, so that starter kernels serve.
void run_starters(const Plan& plan, Report& report);

// Without init: from a process's first call, and the pauses that tuning then makes.
void run_new_process(const Plan& plan, Report& report);

// From 2,000 to 16 million items, and with two threads.
void run_large(const Plan& plan, Report& report);

// Keys that are mostly in order, against our own time on random ones.
void run_runs(const Plan& plan, Report& report);

// One call for many arrays, against a loop over the peers.
void run_rows(const Plan& plan, Report& report);
void run_segments(const Plan& plan, Report& report);

// Those calls, and the others for many arrays, on data that no cache holds.
void run_memory(const Plan& plan, Report& report);

// How far the time of each size varies between processes.
void run_steadiness(const Plan& plan, Report& report);

// From 8 to 100,000 items, against the peers' nearest calls.
void run_stable(const Plan& plan, Report& report);
void run_select(const Plan& plan, Report& report);

// The largest 1 to 64 of 100 to 10 million floats, against one read, a heap and the peers.
void run_top_k(const Plan& plan, Report& report);

// Two sorted arrays, of one length and of very different ones, against std::merge.
void run_merge(const Plan& plan, Report& report);

// From 8 to 16 million items: argsort against the peers', and the stable sorts on presorted keys.
void run_argsort(const Plan& plan, Report& report);

// Comparators, projections and packed keys, against the standard library's sorts.
void run_drop_in(const Plan& plan, Report& report);

// From 1,000 to 10 million real strings and wide keys, against std::sort and StringZilla.
void run_strings(const Plan& plan, Report& report);

// The paper's two claims, with scalar kernels alone.
void run_scalar(const Plan& plan, Report& report);

// The dispatcher, start-up times and code size.
void run_overheads(const Plan& plan, Report& report);

// What `quick` and `estimate` lose to `thorough`.
void run_tuner(const Plan& plan, Report& report);

}  // namespace jitsort::bench
