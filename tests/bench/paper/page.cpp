#include "tests/bench/paper/page.hpp"

namespace jitsort::bench {
namespace {

constexpr const char* kHead = R"(<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width">
<title>The paper's experiments on this machine</title>
<style>
body { font: 15px/1.45 sans-serif; max-width: 880px; margin: 2em auto; padding: 0 1em; color: #111; background: white }
h2 { margin-top: 2em; border-bottom: 1px solid #ccc }
table { border-collapse: collapse; margin: 1em 0; font-size: 13px; display: block; overflow-x: auto }
th, td { padding: 2px 8px; border-bottom: 1px solid #e5e5e5; text-align: left }
.differs { color: #b34700; font-weight: bold }
svg { display: block; margin: 1.5em 0 }
</style>
<h1>The paper's experiments on this machine</h1>
<p>These repeat the five experiments of Bingmann, Marianczuk and Sanders, <i>Engineering Faster Sorters
for Small Sets of Items</i>, with jitsort's generated kernels, on pairs of a random 64-bit key and a
64-bit value. Figures are medians, and every output was checked for order and permutation. Where the
paper gives one number, a figure within a fifth of it counts as agreeing.</p>
)";

std::string escaped(const std::string& text) {
  std::string result;
  for (const char letter : text)
    result += letter == '<' ? "&lt;" : letter == '&' ? "&amp;" : std::string(1, letter);
  return result;
}

void write_table(std::ostream& out, const Table& table) {
  out << "<table>\n";
  for (const auto& row : table) {
    const char* const tag = &row == table.data() ? "th" : "td";
    out << "<tr>";
    for (const std::string& cell : row) {
      const bool differs = cell.starts_with("disagrees") || cell.starts_with("LOSES");
      out << '<' << tag << (differs ? " class=differs>" : ">") << cell << "</" << tag << '>';
    }
    out << "</tr>\n";
  }
  out << "</table>\n";
}

}  // namespace

void write_page(std::ostream& out, const std::vector<std::pair<std::string, std::string>>& facts,
                const std::vector<Section>& sections) {
  out << kHead << "<ul>\n";
  for (const auto& [name, value] : facts)
    out << "<li><b>" << name << ":</b> " << escaped(value) << '\n';
  out << "</ul>\n";
  for (const Section& section : sections) {
    out << "<h2>" << section.title << "</h2>\n<p>" << section.method << "</p>\n";
    Table claims{{"", "the paper", "this machine", ""}};
    for (const Claim& claim : section.claims)
      claims.push_back({claim.what, claim.paper, claim.here, claim.verdict});
    write_table(out, claims);
    for (const std::string& figure : section.figures) out << figure;
    for (const Table& table : section.tables) write_table(out, table);
  }
}

void write_csv(std::ostream& out, const std::vector<Experiment>& experiments,
               const std::string& unit) {
  out.precision(9);
  out << "experiment,variant,items,measure," << unit << "_per_sort,code_bytes\n";
  for (const Experiment& experiment : experiments) {
    for (const Series& series : experiment.series) {
      for (const auto& [n, samples] : series.samples) {
        for (size_t i = 0; i < samples.size(); ++i) {
          out << experiment.id << ',' << series.name << ',' << n << ',' << i << ',' << samples[i]
              << ',' << (series.code_bytes ? std::to_string(*series.code_bytes) : "") << '\n';
        }
      }
    }
  }
}

}  // namespace jitsort::bench
