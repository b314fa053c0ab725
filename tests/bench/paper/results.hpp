// What an experiment finds.
#pragma once

#include <algorithm>
#include <map>
#include <optional>
#include <string>
#include <vector>

namespace jitsort::bench {

enum class Kind { network, insertion, reference, tuned };

struct Series {
  std::string name;
  Kind kind;
  std::map<size_t, std::vector<double>> samples{};  // by size; each is the cost of one sort
  std::optional<size_t> code_bytes{};

  [[nodiscard]] double median(size_t n) const { return quantile(samples.at(n), 0.5); }
  [[nodiscard]] double median() const { return median(samples.begin()->first); }

  static double quantile(std::vector<double> values, double share) {
    std::sort(values.begin(), values.end());
    const double position = share * static_cast<double>(values.size() - 1);
    const auto below = static_cast<size_t>(position);
    const double above = values[std::min(below + 1, values.size() - 1)];
    return values[below] + (above - values[below]) * (position - static_cast<double>(below));
  }
};

struct Experiment {
  std::string id;  // in the CSV
  std::vector<Series> series;
};

using Table = std::vector<std::vector<std::string>>;  // the first row is the head

// One of the paper's claims beside what this machine says.
struct Claim {
  std::string what;
  std::string paper;
  std::string here;
  std::string verdict;
};

struct Section {
  std::string title;
  std::string method;
  std::vector<Claim> claims{};
  std::vector<std::string> figures{};  // SVG
  std::vector<Table> tables{};
};

}  // namespace jitsort::bench
