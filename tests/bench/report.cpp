#include "tests/bench/report.hpp"

#include <cmath>
#include <filesystem>
#include <fstream>
#include <iostream>

namespace jitsort::bench {

double geometric_mean(const std::vector<double>& values) {
  double sum = 0;
  for (const double value : values) sum += std::log(value);
  return std::exp(sum / static_cast<double>(values.size()));
}

void Report::add_table(const std::string& name, const Json& rows, bool shown) {
  if (rows.empty()) return;
  tables_[name] = rows;
  std::vector<std::string> fields;
  for (const auto& field : rows[0].items()) {
    if (!field.value().is_structured()) fields.push_back(field.key());
  }
  std::ostringstream table;
  table << "\n== " << name << '\n';
  cli::print_table(rows, fields, table);
  text_ << table.str();
  if (shown) std::cout << table.str() << std::flush;
}

void Report::add_target(const std::string& what, double figure, const char* bound, double target,
                        bool met) {
  targets_.push_back({{"what", what},
                      {"figure", figure},
                      {"bound", bound},
                      {"target", target},
                      {"verdict", met ? "met" : "MISSED"}});
}

void Report::expect_at_least(const std::string& what, double figure, double target) {
  add_target(what, figure, ">=", target, figure >= target);
}

void Report::expect_at_most(const std::string& what, double figure, double target) {
  add_target(what, figure, "<=", target, figure <= target);
}

void Report::finish(const std::string& stem) {
  add_table("targets", targets_);
  std::filesystem::create_directories(std::filesystem::absolute(stem).parent_path());
  const auto write = [&](const char* extension, const std::string& content) {
    std::ofstream file(stem + extension);
    if (!(file << content).flush()) throw std::runtime_error("cannot write " + stem + extension);
    std::cout << "wrote " << stem << extension << '\n';
  };
  write(".txt", text_.str());
  write(".json", tables_.dump(1) + '\n');
  if (tables_.contains("sizes")) {
    const Json& machine = tables_["machine"][0];
    write(".svg", ratio_chart(tables_["sizes"], tables_.value("just-written sizes", Json::array()),
                              machine["cpu"].get<std::string>() + ", " +
                                  machine["level"].get<std::string>()));
  }
}

}  // namespace jitsort::bench
