#include <algorithm>
#include <chrono>
#include <cstdint>
#include <iostream>
#include <nlohmann/json.hpp>

#include "runtime/cli/commands.hpp"
#include "runtime/cli/system.hpp"
#include "runtime/cli/table.hpp"

namespace jitsort::cli {
namespace {

Json time_or_null(double ns) { return ns > 0 ? Json(ns) : Json(); }

Json choices_of(Type type, Order order, Purpose purpose) {
  Json rows = Json::array();
  Choice chosen{};
  for (size_t n = 2; chosen.max_n != SIZE_MAX; n = chosen.max_n + 1) {
    const Choice next = choice(type, n, order, purpose);
    // Longer rows and columns use the kernels of sort.
    if (!traits_of(purpose).owns(next.kernel)) break;
    chosen = next;
    rows.push_back({{"min_n", chosen.min_n},
                    {"max_n", chosen.max_n == SIZE_MAX ? Json() : Json(chosen.max_n)},
                    {"timed_n", chosen.timed_n != 0 ? Json(chosen.timed_n) : Json()},
                    {"tuned_for", chosen.tuned_for[0] != '\0' ? Json(chosen.tuned_for) : Json()},
                    {"kernel", chosen.kernel},
                    {"ns", time_or_null(chosen.ns)},
                    {"code_bytes", chosen.code_bytes},
                    {"runner_up", chosen.runner_up[0] != '\0' ? Json(chosen.runner_up) : Json()},
                    {"runner_up_ns", time_or_null(chosen.runner_up_ns)}});
  }
  return {{"operation", traits_of(purpose).name},
          {"type", name(type)},
          {"order", name_of(order)},
          {"total_code_bytes", chosen.total_code_bytes},
          {"choices", rows}};
}

void print_choices(Json table) {
  std::cout << '\n'
            << table["operation"].get<std::string>() << ' ' << table["type"].get<std::string>()
            << ' ' << table["order"].get<std::string>() << ", " << table["total_code_bytes"]
            << " bytes of generated code\n";
  for (Json& row : table["choices"]) {
    const std::string last = row["max_n"].is_null() ? "up" : row["max_n"].dump();
    row["sizes"] = row["min_n"].dump() + (row["min_n"] == row["max_n"] ? "" : '-' + last);
  }
  print_table(table["choices"],
              {"sizes", "timed_n", "kernel", "ns", "code_bytes", "runner_up", "runner_up_ns"},
              std::cout);
}

// One size from each range in which other kernels compete.
void keep_few_choices(Json& table) {
  Json kept = Json::array();
  for (const size_t n : {4, 12, 32, 100, 1000, 10000}) {
    kept.push_back(*std::find_if(
        table["choices"].begin(), table["choices"].end(),
        [&](const Json& row) { return row["max_n"].is_null() || row["max_n"] >= n; }));
  }
  table["choices"] = kept;
}

void tune_with_progress(Type type, const Arguments& arguments) {
  const bool redraws = is_terminal(stderr);
  const auto start = std::chrono::steady_clock::now();
  init({.types = {type},
        .order = arguments.order,
        .effort = arguments.effort,
        .batches = true,
        .argsorts = true,
        .retune = true,
        .progress = [&](Type, size_t done, size_t total) {
          if (redraws) std::cerr << "\rtuning " << name(type) << ": " << done << '/' << total;
        }});
  const std::chrono::duration<double, std::milli> took = std::chrono::steady_clock::now() - start;
  std::cerr << (redraws ? "\r\033[K" : "") << "tuned " << name(type) << " in "
            << static_cast<long>(took.count()) << " ms\n";
}

}  // namespace

void run_tune(const Arguments& arguments) {
  Json tables = Json::array();
  for (const Type type : arguments.types.empty() ? every_type() : arguments.types) {
    tune_with_progress(type, arguments);
    // Type by type and before any table, so that neither an interrupt nor a closed pipe loses it.
    if (!arguments.no_save) save_profile();
    for (const PurposeTraits& traits : kPurposes) {
      const Purpose purpose = traits.id;
      if (!traits.is_listed_by_tune || (arguments.brief && purpose != Purpose::sort)) continue;
      Json table = choices_of(type, arguments.order.value_or(Order::ascending), purpose);
      if (table["choices"].empty()) continue;  // 128-bit keys never share lanes
      if (arguments.brief) keep_few_choices(table);
      tables.push_back(std::move(table));
      // The descending table mostly repeats the ascending one, so people are spared it.
      if (arguments.json && !arguments.order)
        tables.push_back(choices_of(type, Order::descending, purpose));
    }
  }
  if (!arguments.no_save) std::cerr << "saved " << info().profile_path << '\n';
  if (arguments.json) {
    print_json(tables, std::cout);
  } else {
    for (const Json& table : tables) print_choices(table);
  }
}

}  // namespace jitsort::cli
