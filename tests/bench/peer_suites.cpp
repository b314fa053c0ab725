#include <iostream>

#include "tests/bench/exported.hpp"
#include "tests/bench/peer_race.hpp"
#include "tests/bench/probes.hpp"
#include "tests/support/sandbox.hpp"

namespace jitsort::bench {
namespace {

struct Band {
  const char* name;
  size_t min;
  size_t max;
};
constexpr std::array<Band, 4> kBands{
    {{"2-32", 2, 32}, {"33-256", 33, 256}, {"257-1024", 257, 1024}, {"larger", 1025, SIZE_MAX}}};

enum class Ours { library, exported };

Json race(Type type, const Workload& workload, Ours ours = Ours::library) {
  const int rounds = workload.cold                      ? 9
                     : workload.max_n > 500'000         ? 3
                     : workload.min_n == workload.max_n ? 4
                                                        : 25;
  Json row;
  BenchItems::visit(type, [&]<class T>() {
    row = race_peers(ours == Ours::library ? our_sorter<T>() : exported_sorter<T>(), workload,
                     rounds);
  });
  return row;
}

// The geometric mean in each band and over all, and the worst size.
Json summary_of(const Json& rows, std::span<const Band> bands = kBands) {
  Json summary{{"type", rows[0]["type"]}, {"keys", rows[0]["keys"]}};
  const auto mean_in = [&](size_t min, size_t max) {
    std::vector<double> ratios;
    for (const Json& row : rows) {
      if (row["n"] >= min && row["n"] <= max) ratios.push_back(row["ratio"]);
    }
    return ratios.empty() ? Json() : Json(geometric_mean(ratios));
  };
  for (const Band& band : bands) summary[band.name] = mean_in(band.min, band.max);
  summary["all"] = mean_in(0, SIZE_MAX);
  const Json& worst = *std::ranges::min_element(
      rows, {}, [](const Json& row) { return row["ratio"].get<double>(); });
  summary["worst"] = worst["ratio"];
  summary["at_n"] = worst["n"];
  summary["against"] = worst["peer"];
  return summary;
}

std::optional<double> band_target(const Plan& plan, Type type, size_t band) {
  const std::string& level = plan.level;
  constexpr std::array kKeys{2.2, 1.3, 1.3};
  constexpr std::array kPairs{1.8, 2.0, 2.5};
  constexpr std::array kAvx2{2.0, 1.1, 1.1};
  if (band >= kKeys.size() || !has_speed_targets(type)) return std::nullopt;
  if (band == 0 && plan.tune_for != "at-rest" && level == "avx512") return 2;
  if (level == "avx2") return kAvx2[band];
  if (level == "avx512") return type == Type::kv64 ? kPairs[band] : kKeys[band];
  return std::nullopt;
}

// Races each size, appends the rows, and returns their summary.
Json sweep(Type type, const std::vector<size_t>& sizes, Workload workload, Json& all_rows,
           Ours ours = Ours::library) {
  const auto race_at = [&](size_t n) {
    workload.min_n = workload.max_n = n;
    return race(type, workload, ours);
  };
  // Other tenants of a machine come and go, so each size is raced twice, a while apart, and the
  // race in which both sides ran faster counts.
  const auto slowness = [](const Json& row) {
    return row["jitsort_ns"].get<double>() * row["peer_ns"].get<double>();
  };
  Json rows = Json::array();
  for (const size_t n : sizes) rows.push_back(race_at(n));
  for (size_t i = 0; !workload.cold && i < sizes.size() && sizes[i] <= 1'000'000; ++i) {
    Json again = race_at(sizes[i]);
    if (slowness(again) < slowness(rows[i])) rows[i] = std::move(again);
  }
  all_rows.insert(all_rows.end(), rows.begin(), rows.end());
  return summary_of(rows);
}

// The same rows, with one peer's time in place of the fastest. Empty if it did not run.
Json against(const std::string& peer, Json rows) {
  if (!rows[0]["all_ns"].contains(peer)) return Json::array();
  for (Json& row : rows) {
    row["peer"] = peer;
    row["peer_ns"] = row["all_ns"][peer];
    row["ratio"] = row["peer_ns"].get<double>() / row["jitsort_ns"].get<double>();
  }
  return rows;
}

void expect_lead_over_vqsort(Type type, const Json& large_rows, Report& report) {
  if (type != Type::u32 && type != Type::u64 && type != Type::f64) return;
  Json rows = Json::array();
  std::ranges::copy_if(against("VQSort", large_rows), std::back_inserter(rows),
                       [](const Json& row) { return row["n"] >= 5000; });
  if (rows.empty()) return;
  const Json summary = summary_of(rows);
  const std::string what = std::string(name(type)) + " over VQSort from 5,000";
  report.expect_at_least(what, summary["all"], 1.35);
  report.expect_at_least(what + ", worst size", summary["worst"], 1.15);
}

}  // namespace

void run_djbsort(const Plan& plan, Report& report) {
  std::vector<size_t> sizes = plan.sizes;
  // Sizes to 64 are all in the list, and would outweigh the rest.
  std::erase_if(sizes, [](size_t n) { return n < 13 || (n > 16 && n < 64 && n % 4 != 0); });
  sizes.insert(sizes.end(), {761, 1025, 1277, 1536, 2048, 2049, 2500, 3000});
  Json rows = Json::array();
  Json summaries = Json::array();
  for (const Type type : plan.types) {
    if (type != Type::i32 && type != Type::i64) continue;
    Json own = Json::array();
    sweep(type, sizes, {}, own);
    if ((own = against("djbsort", own)).empty()) continue;
    rows.insert(rows.end(), own.begin(), own.end());
    const Json& summary = summaries.emplace_back(summary_of(own));
    const std::string what = std::string(name(type)) + " over djbsort";
    report.expect_at_least(what + ", worst size", summary["worst"], 1);
    report.expect_at_least(what, summary["all"], 1.25);
    for (const Band& band : kBands) {
      if (plan.level == "avx512" && !summary[band.name].is_null())
        report.expect_at_least(what + ' ' + band.name, summary[band.name], 1.5);
    }
  }
  report.add_table("speed-up over djbsort", summaries);
  report.add_table("djbsort sizes", rows, rows.size() <= 130);
}

void run_sizes(const Plan& plan, Report& report) {
  Json rows = Json::array();
  Json summaries = Json::array();
  for (const Type type : plan.types) {
    std::cerr << "racing " << name(type) << '\n';
    const std::string prefix = std::string(name(type)) + ' ';
    std::vector<double> other_patterns;
    for (const Keys keys : plan.patterns) {
      if (static_cast<size_t>(keys) >= kPatternsAtEverySize) continue;
      const Json summary = sweep(type, plan.sizes, {.keys = keys}, rows);
      summaries.push_back(summary);
      for (size_t band = 0; band < kBands.size(); ++band) {
        const Json& mean = summary[kBands[band].name];
        if (mean.is_null()) continue;
        if (keys != Keys::random) {
          other_patterns.push_back(mean);
        } else if (const auto target = band_target(plan, type, band)) {
          expect_ratio(report, prefix + kBands[band].name, mean, *target);
        }
      }
      if (keys == Keys::random) expect_ratio(report, prefix + "worst size", summary["worst"], 0.95);
    }
    if (!other_patterns.empty()) {
      expect_ratio(report, prefix + "worst pattern and band", std::ranges::min(other_patterns),
                   0.8);
    }
  }
  report.add_table("speed-up over the fastest peer", summaries);
  report.add_table("sizes", rows,
                   plan.sizes.size() * plan.types.size() * plan.patterns.size() <= 120);
}

void run_just_written(const Plan& plan, Report& report) {
  constexpr std::array<Band, 3> kShortBands{
      {{"3-16", 3, 16}, {"17-64", 17, 64}, {"65-1024", 65, 1024}}};
  std::vector<size_t> sizes = plan.sizes;
  std::erase_if(sizes, [](size_t n) { return n > kMostJustWritten; });
  if (sizes.empty()) return;
  Json rows = Json::array();
  Json summaries = Json::array();
  for (const Type type : plan.types) {
    std::cerr << "racing just-written " << name(type) << '\n';
    Json own = Json::array();
    sweep(type, sizes, {.just_written = true}, own);
    rows.insert(rows.end(), own.begin(), own.end());
    summaries.push_back(summary_of(own, kShortBands));
    if (!has_speed_targets(type)) continue;
    const std::string prefix = std::string(name(type)) + " just written ";
    for (const auto& [band, target] : {std::pair{"3-16", 1.4}, {"17-64", 1.1}}) {
      if (const Json& mean = summaries.back()[band]; !mean.is_null())
        expect_ratio(report, prefix + band, mean, target);
    }
    std::vector<double> shortest;
    for (const Json& row : own) {
      if (row["n"] >= 3 && row["n"] <= 16) shortest.push_back(row["ratio"]);
    }
    if (!shortest.empty())
      expect_ratio(report, prefix + "3-16, worst size", std::ranges::min(shortest), 1);
  }
  report.add_table("speed-up on arrays just written", summaries);
  report.add_table("just-written sizes", rows, rows.size() <= 120);
}

void run_exported(const Plan& plan, Report& report) {
  Json rows = Json::array();
  Json summaries = Json::array();
  for (const Type type : plan.types) {
    std::cerr << "racing exported " << name(type) << '\n';
    summaries.push_back(sweep(type, plan.sizes, {}, rows, Ours::exported));
    for (const Band& band : kBands) {
      if (const Json& mean = summaries.back()[band.name]; !mean.is_null() && band.max <= 1024)
        expect_ratio(report, std::string(name(type)) + " exported " + band.name, mean, 1.0);
    }
  }
  report.add_table("speed-up of exported code", summaries);
  report.add_table("exported sizes", rows, rows.size() <= 120);
}

void run_starters(const Plan& plan, Report& report) {
  const Json tables = in_child_process([&] {
    if (!test::deny_executable_memory()) throw std::runtime_error("seccomp is not available");
    // A change of level discards all choices.
    configure({.isa = "portable"});
    configure({.isa = plan.level, .autotune = "on"});
    Json rows = Json::array();
    Json summaries = Json::array();
    Json over_vqsort = Json::array();
    for (const Type type : plan.types) {
      std::cerr << "racing starters of " << name(type) << '\n';
      Json own = Json::array();
      summaries.push_back(sweep(type, plan.sizes, {}, own));
      rows.insert(rows.end(), own.begin(), own.end());
      if (!(own = against("VQSort", own)).empty()) over_vqsort.push_back(summary_of(own));
    }
    return Json::array({summaries, over_vqsort, rows});
  });
  for (const Json& summary : tables[1]) {
    for (const Band& band : kBands) {
      if (summary[band.name].is_null() || band.max > 1024) continue;
      report.expect_at_least(
          summary["type"].get<std::string>() + " starters over VQSort " + band.name,
          summary[band.name], 1.0);
    }
  }
  report.add_table("speed-up of starter kernels", tables[0]);
  report.add_table("speed-up of starter kernels over VQSort", tables[1]);
  report.add_table("starter sizes", tables[2], tables[2].size() <= 120);
}

void run_large(const Plan& plan, Report& report) {
  Json rows = Json::array();
  Json summaries = Json::array();
  Json threaded = Json::array();
  for (const Type type : plan.types) {
    std::cerr << "racing large " << name(type) << '\n';
    const std::string prefix = std::string(name(type)) + " large";
    std::vector<double> others;
    for (const Keys keys : plan.patterns) {
      Json own = Json::array();
      const Json summary = sweep(type, plan.large_sizes, {.keys = keys}, own);
      rows.insert(rows.end(), own.begin(), own.end());
      summaries.push_back({{"type", name(type)},
                           {"keys", summary["keys"]},
                           {"all", summary["all"]},
                           {"worst", summary["worst"]},
                           {"at_n", summary["at_n"]},
                           {"against", summary["against"]}});
      if (keys != Keys::random) {
        others.push_back(summary["all"]);
        if (type == Type::kv32 && keys == Keys::few_distinct)
          expect_ratio(report, prefix + ", few distinct, worst size", summary["worst"], 0.95);
      } else {
        expect_ratio(report, prefix, summary["all"],
                     plan.level != "avx512" ? 1
                     : type == Type::kv64   ? 1.7
                                            : 1.1);
        expect_ratio(report, prefix + ", worst size", summary["worst"], 0.95);
        expect_lead_over_vqsort(type, own, report);
      }
    }
    if (!others.empty()) {
      expect_ratio(report, prefix + ", other patterns", geometric_mean(others), 1.1);
      expect_ratio(report, prefix + ", worst pattern", std::ranges::min(others), 0.8);
    }
    BenchItems::visit(type, [&]<class T>() {
      constexpr auto kOnTwo = [](T* data, size_t n) { sort(data, n, Threads{2}); };
      const size_t n = plan.large_sizes.back();
      const std::vector<double> ns =
          time_sorters<T>({our_sorter<T>(), {"two threads", sort_each<T, kOnTwo>}}, {n, n}, 5);
      threaded.push_back({{"type", name(type)},
                          {"n", n},
                          {"one_ms", ns[0] / 1e6},
                          {"two_ms", ns[1] / 1e6},
                          {"ratio", ns[0] / ns[1]}});
    });
    report.expect_at_least(prefix + ", two threads", threaded.back()["ratio"], 1.6);
  }
  report.add_table("speed-up on large arrays", summaries);
  report.add_table("two threads", threaded);
  report.add_table("large sizes", rows, rows.size() <= 70);
}

void run_mixed(const Plan& plan, Report& report) {
  Json rows = Json::array();
  for (const Type type : plan.types) {
    std::vector<double> ratios;
    for (const size_t largest : {16, 32, 200}) {
      rows.push_back(race(type, {2, largest}));
      ratios.push_back(rows.back()["ratio"]);
    }
    if (has_speed_targets(type) && plan.level == "avx512") {
      expect_ratio(report, std::string(name(type)) + " mixed sizes", geometric_mean(ratios), 1.3);
    }
  }
  report.add_table("sizes mixed from 2 to n", rows);
}

void run_cold(const Plan& plan, Report& report) {
  // Each call waits for the disturbance, so long lists are thinned.
  std::vector<size_t> sizes;
  for (size_t i = 0; i<plan.sizes.size(); i += plan.sizes.size()> 30 ? 3 : 1) {
    sizes.push_back(plan.sizes[i]);
  }
  Json rows = Json::array();
  Json summaries = Json::array();
  for (const Type type : plan.types) {
    summaries.push_back(sweep(type, sizes, {.cold = true}, rows));
    expect_ratio(report, std::string(name(type)) + " cold calls", summaries.back()["all"], 1.0);
  }
  report.add_table("speed-up of cold calls", summaries);
  report.add_table("cold sizes", rows, rows.size() <= 60);
}

}  // namespace jitsort::bench
