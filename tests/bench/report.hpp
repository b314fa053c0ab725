// Gathers tables and targets, prints them as they come, and writes them out.
#pragma once

#include <nlohmann/json.hpp>
#include <sstream>
#include <string>
#include <vector>

#include "runtime/cli/table.hpp"

namespace jitsort::bench {

using cli::Json;

double geometric_mean(const std::vector<double>& values);

class Report {
 public:
  // Rows are objects with the same fields. A table that is not `shown` goes only to the files.
  void add_table(const std::string& name, const Json& rows, bool shown = true);

  void expect_at_least(const std::string& what, double figure, double target);
  void expect_at_most(const std::string& what, double figure, double target);

  // Prints the targets, and writes <stem>.txt, <stem>.json and, if sizes were raced, <stem>.svg.
  void finish(const std::string& stem);

 private:
  void add_target(const std::string& what, double figure, const char* bound, double target,
                  bool met);

  Json tables_ = Json::object();
  Json targets_ = Json::array();
  std::ostringstream text_;
};

// The speed-up by size on random keys, for each type: a solid line for arrays at rest, and a dashed
// one for arrays just written.
std::string ratio_chart(const Json& at_rest, const Json& just_written, const std::string& subtitle);

}  // namespace jitsort::bench
