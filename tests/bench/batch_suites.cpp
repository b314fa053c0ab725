// One call for many arrays, against a loop over each peer.
#include <cstring>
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

// In place and far from any cache, as a fraction of the speed at which the same bytes are copied.
Json rows_from_memory(size_t n) {
  constexpr size_t kItems = size_t{1} << 28;
  std::vector<uint32_t> input(kItems / n * n);
  std::vector<uint32_t> data(input.size());
  std::minstd_rand random;
  for (uint32_t& key : input) key = static_cast<uint32_t>(random());
  double copy_ns = std::numeric_limits<double>::infinity();
  double sort_ns = copy_ns;
  for (int round = 0; round < 2; ++round) {
    copy_ns = std::min(
        copy_ns, nanoseconds_of([&] { std::memcpy(data.data(), input.data(), 4 * data.size()); }));
    sort_ns = std::min(sort_ns, nanoseconds_of([&] { sort_rows(data, n); }));
  }
  const std::vector<uint32_t> sizes(data.size() / n, static_cast<uint32_t>(n));
  if (!is_sorted_copy<uint32_t>(data, input, sizes))
    throw std::logic_error("sort_rows gave a wrong result");
  const double bytes = 4.0 * static_cast<double>(data.size());
  return {{"n", n},
          {"memcpy_gb_s", bytes / copy_ns},
          {"sort_rows_gb_s", bytes / sort_ns},
          {"fraction", copy_ns / sort_ns}};
}

// Against the vector peers and our own loop. The scalar peers would take minutes.
template <class T>
Json segments_from_memory(size_t longest) {
  constexpr size_t kBytes = 200'000'000;
  std::vector<uint32_t> sizes;
  Random random;
  for (size_t items = 0; items < kBytes / sizeof(T); items += sizes.back())
    sizes.push_back(2 + random() % (longest - 1));
  std::vector<Sorter<T>> sorters{our_segments<T>(), our_sorter<T>()};
  std::ranges::copy(vector_peers<T>(), std::back_inserter(sorters));
  const std::vector<double> ns = time_sorters(sorters, {2, longest, Keys::random, false, sizes}, 2);
  const auto fastest = std::min_element(ns.begin() + 2, ns.end());
  return {{"type", name(type_of<T>)},
          {"longest", longest},
          {"jitsort_ns", ns[0]},
          {"ratio", fastest != ns.end() ? Json(*fastest / ns[0]) : Json()},
          {"over_sort_loop", ns[1] / ns[0]}};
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

  Json streams = Json::array();
  double least = std::numeric_limits<double>::infinity();
  for (const size_t n : {2, 3, 7, 12, 16}) {
    streams.push_back(rows_from_memory(n));
    least = std::min(least, streams.back()["fraction"].get<double>());
  }
  report.add_table("1 GiB of u32 rows", streams);
  report.expect_at_least("u32 rows from memory, fraction of memcpy", least, 0.5);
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
      if (plan.level == "avx512" && (type == Type::u32 || type == Type::kv64)) {
        expect_ratio(report, std::string(name(type)) + " segments, " + graph, row["ratio"], 2.5);
      }
    }
  }
  report.add_table("speed-up of sort_segments", rows);

  Json streams = Json::array();
  std::vector<double> ratios, over_loop;
  for (const size_t longest : {8, 32, 64, 200, 300}) {
    streams.push_back(segments_from_memory<uint32_t>(longest));
    over_loop.push_back(streams.back()["over_sort_loop"]);
    if (const Json& ratio = streams.back()["ratio"]; !ratio.is_null()) ratios.push_back(ratio);
  }
  report.add_table("200 MB of u32 segments", streams);
  report.expect_at_least("segments from memory, worst over a loop", std::ranges::min(over_loop), 1);
  if (ratios.empty()) return;
  expect_ratio(report, "segments from memory", geometric_mean(ratios), 1.8);
  expect_ratio(report, "segments from memory, worst", std::ranges::min(ratios), 1.2);
}

}  // namespace jitsort::bench
