#include "runtime/cli/table.hpp"

#include <algorithm>
#include <iomanip>
#include <nlohmann/json.hpp>
#include <ostream>
#include <sstream>

namespace jitsort::cli {
namespace {

std::string cell_of(const Json& value) {
  if (value.is_null()) return "-";
  if (value.is_string()) return value.get<std::string>();
  if (!value.is_number_float()) return value.dump();
  std::ostringstream text;
  const double number = value.get<double>();
  text << std::fixed << std::setprecision(number < 10 ? 2 : number < 1000 ? 1 : 0) << number;
  return text.str();
}

}  // namespace

void print_json(const Json& value, std::ostream& out) {
  // A path need not be UTF-8.
  out << value.dump(1, ' ', false, Json::error_handler_t::replace) << '\n';
}

void print_table(const Json& rows, const std::vector<std::string>& fields, std::ostream& out) {
  std::vector<std::string> lines(rows.size() + 1);
  for (const std::string& field : fields) {
    std::vector<std::string> cells{field};
    bool is_text = false;
    size_t width = field.size();
    for (const Json& row : rows) {
      cells.push_back(cell_of(row.at(field)));
      is_text = is_text || row.at(field).is_string();
      width = std::max(width, cells.back().size());
    }
    for (size_t i = 0; i < lines.size(); ++i) {
      const std::string padding(width - cells[i].size(), ' ');
      lines[i] += (is_text ? cells[i] + padding : padding + cells[i]) + "  ";
    }
  }
  for (const std::string& line : lines)
    out << line.substr(0, line.find_last_not_of(' ') + 1) << '\n';
}

}  // namespace jitsort::cli
