// One call for many arrays, against a loop over each peer.
#include <filesystem>
#include <fstream>
#include <iostream>
#include <map>

#include "tests/bench/peer_race.hpp"

namespace jitsort::bench {
namespace {

template <class T>
Sorter<T> our_rows() {
  return {"jitsort", [](const Batch& batch) {
            sort_rows(static_cast<T*>(batch.data), batch.sizes.size(), batch.sizes[0]);
          }};
}

std::optional<double> rows_target(const Plan& plan, Type type) {
  const bool is_32_bit = type == Type::u32 || type == Type::i32 || type == Type::f32;
  const double share = plan.level == "avx512" ? 1 : plan.level == "avx2" ? 0.5 : 0;
  if (!has_speed_targets(type) || share == 0) return std::nullopt;
  return share * (type == Type::kv64 ? 3 : is_32_bit ? 8 : 4);
}

template <class T>
void race_rows(const Plan& plan, Json& rows, Json& summaries, Report& report) {
  std::vector<double> ratios;
  double over_loop = std::numeric_limits<double>::infinity();
  for (const size_t n : plan.sizes) {
    if (n > 1024) continue;
    Json row = race_peers(our_rows<T>(), {n, n}, 15);
    const std::vector<double> ns = time_sorters<T>({our_rows<T>(), our_sorter<T>()}, {n, n}, 15);
    row["over_sort_loop"] = ns[1] / ns[0];
    over_loop = std::min(over_loop, ns[1] / ns[0]);
    if (n <= 32) ratios.push_back(row["ratio"]);
    rows.push_back(row);
  }
  if (ratios.empty()) return;
  const std::string type = name(type_of<T>);
  summaries.push_back({{"type", type},
                       {"2-32", geometric_mean(ratios)},
                       {"worst", std::ranges::min(ratios)},
                       {"least_over_sort_loop", over_loop}});
  if (const auto target = rows_target(plan, type_of<T>))
    expect_ratio(report, type + " rows 2-32", geometric_mean(ratios), *target);
}

// The number of edges from each source vertex, in the file's order.
std::vector<uint32_t> degrees_in(const std::filesystem::path& path) {
  std::ifstream file(path);
  std::map<uint64_t, size_t> position;
  std::vector<uint32_t> degrees;
  for (std::string line; std::getline(file, line);) {
    if (line.empty() || std::isdigit(line[0]) == 0) continue;
    const auto [entry, is_new] = position.try_emplace(std::stoull(line), degrees.size());
    if (is_new) degrees.push_back(0);
    ++degrees[entry->second];
  }
  return degrees;
}

}  // namespace

void run_rows(const Plan& plan, Report& report) {
  init({.types = plan.types, .order = Order::ascending, .batches = true});
  Json rows = Json::array();
  Json summaries = Json::array();
  for (const Type type : plan.types) {
    BenchItems::visit(type, [&]<class T>() { race_rows<T>(plan, rows, summaries, report); });
  }
  report.add_table("speed-up of sort_rows", summaries);
  report.add_table("rows", rows, rows.size() <= 70);
}

void run_segments(const Plan& plan, Report& report) {
  init({.types = plan.types, .order = Order::ascending, .batches = true});
  std::map<std::string, std::vector<uint32_t>> graphs;
  Random random;
  for (int vertex = 0; vertex < 4000; ++vertex)
    graphs["mesh, 3 to 45"].push_back(3 + random() % 43);
  if (std::filesystem::is_directory(plan.graph_folder)) {
    for (const auto& entry : std::filesystem::directory_iterator(plan.graph_folder)) {
      if (entry.path().extension() == ".txt")
        graphs[entry.path().stem()] = degrees_in(entry.path());
    }
  } else {
    std::cerr << "no real graphs: name a folder of edge lists with --graphs\n";
  }

  Json rows = Json::array();
  for (const Type type : plan.types) {
    for (const auto& [graph, degrees] : graphs) {
      if (degrees.empty()) continue;
      Json row{{"graph", graph}};
      const Workload workload{0, std::ranges::max(degrees), Keys::random, false, degrees};
      BenchItems::visit(
          type, [&]<class T>() { row.update(race_peers(our_segments<T>(), workload, 41)); });
      rows.push_back(row);
      if ((plan.level == "avx512" || graph == "Wiki-Vote") &&
          (type == Type::u32 || type == Type::kv64)) {
        expect_ratio(report, std::string(name(type)) + " segments, " + graph, row["ratio"],
                     graph == "Wiki-Vote" ? 2 : 2.5);
      }
    }
  }
  report.add_table("speed-up of sort_segments", rows);
}

}  // namespace jitsort::bench
