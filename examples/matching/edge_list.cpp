#include "edge_list.hpp"

#include <algorithm>
#include <cctype>
#include <charconv>
#include <cmath>
#include <fstream>
#include <random>
#include <stdexcept>
#include <string_view>
#include <system_error>
#include <utility>

namespace {

constexpr size_t kLongestLine = 1 << 16;

// In [0, 1), and the same in both directions.
double weight_from_ends(uint64_t a, uint64_t b) {
  uint64_t bits = (std::min(a, b) * 0x9e3779b97f4a7c15 + std::max(a, b) + 1) * 0xbf58476d1ce4e5b9;
  bits = (bits ^ bits >> 29) * 0x94d049bb133111eb;
  return static_cast<double>(bits >> 11) * 0x1p-53;
}

// Lines end in LF, CRLF or CR. A byte-order mark is skipped, and UTF-16 is read as its ASCII part.
class LineReader {
 public:
  explicit LineReader(const std::string& path) : file_(path, std::ios::binary) {
    file_.peek();  // a folder opens, but cannot be read
    if (!file_.is_open() || file_.bad()) {
      throw std::system_error(errno, std::generic_category(), "cannot read " + path);
    }
  }

  bool next(std::string& line) {
    line.clear();
    for (int c = 0; (c = file_.rdbuf()->sbumpc()) != EOF;) {
      if (c == '\0' && is_utf16_) continue;
      const bool completes_crlf = c == '\n' && after_cr_;
      after_cr_ = c == '\r';
      if (completes_crlf) continue;
      if (c == '\n' || c == '\r') return true;
      line += static_cast<char>(c);
      if (line.size() > kLongestLine) throw std::runtime_error("the line is longer than 64 KiB");
      if (line == "\xff\xfe" || line == "\xfe\xff" || line == "\xef\xbb\xbf") {
        is_utf16_ = line.size() == 2;
        line.clear();
      }
    }
    return !line.empty();
  }

 private:
  std::ifstream file_;
  bool is_utf16_ = false;
  bool after_cr_ = false;
};

// The first separator decides, so that a decimal comma is an error rather than a fourth field.
std::vector<std::string_view> fields_of(std::string_view line) {
  const auto trim = [](std::string_view text) {
    text.remove_prefix(std::min(text.size(), text.find_first_not_of(" \t")));
    return text.substr(0, text.find_last_not_of(" \t") + 1);
  };
  line = trim(line.substr(0, line.find_first_of("#%")));
  const size_t first = line.find_first_not_of(" \t", line.find_first_of(" \t,;"));
  const bool is_delimited = first != line.npos && (line[first] == ',' || line[first] == ';');
  const std::string_view separators = is_delimited ? line.substr(first, 1) : " \t";
  std::vector<std::string_view> fields;
  while (!line.empty()) {
    const size_t end = std::min(line.find_first_of(separators), line.size());
    std::string_view field = trim(line.substr(0, end));
    if (field.size() >= 2 && field.front() == '"' && field.back() == '"')
      field = field.substr(1, field.size() - 2);
    fields.push_back(field);
    line = trim(line.substr(std::min(end + 1, line.size())));
  }
  while (!fields.empty() && fields.back().empty()) fields.pop_back();
  return fields;
}

template <class Number>
Number parse(std::string_view field, const char* what) {
  Number number{};
  if (field.size() > 1 && field[0] == '+' && field[1] != '-') field.remove_prefix(1);
  const auto [end, error] = std::from_chars(field.data(), field.data() + field.size(), number);
  if (error != std::errc{} || end != field.data() + field.size() || !std::isfinite(number)) {
    throw std::runtime_error('\'' + std::string(field.substr(0, 40)) + "' is not " + what);
  }
  return number;
}

bool are_column_names(const std::vector<std::string_view>& fields) {
  return fields.size() > 1 && std::ranges::all_of(fields, [](std::string_view field) {
           return !field.empty() && std::isalpha(static_cast<unsigned char>(field[0])) != 0;
         });
}

Edge parse_edge(const std::vector<std::string_view>& fields) {
  if (fields.size() != 2 && fields.size() != 3) {
    throw std::runtime_error("expected two vertex numbers and an optional weight");
  }
  const auto from = parse<uint64_t>(fields[0], "a vertex number");
  const auto to = parse<uint64_t>(fields[1], "a vertex number");
  return {from, to,
          fields.size() == 3 ? parse<double>(fields[2], "a weight such as 0.5")
                             : weight_from_ends(from, to)};
}

}  // namespace

std::vector<Edge> read_edge_list(const std::string& path) {
  LineReader reader(path);
  std::vector<Edge> edges;
  size_t number = 1;
  size_t columns = 0;
  bool awaits_size_line = false;
  try {
    for (std::string line; reader.next(line); ++number) {
      if (number == 1) awaits_size_line = line.starts_with("%%MatrixMarket");
      const std::vector<std::string_view> fields = fields_of(line);
      if (fields.empty() || std::exchange(awaits_size_line, false)) continue;
      if (columns == 0 && are_column_names(fields)) {
        columns = fields.size();
        continue;
      }
      edges.push_back(parse_edge(fields));
      if (columns != 0 && fields.size() != columns) {
        throw std::runtime_error(fields.size() == 2 ? "the weight is missing"
                                                    : "earlier lines have no weight");
      }
      columns = fields.size();
    }
  } catch (const std::runtime_error& error) {
    throw std::runtime_error(path + ", line " + std::to_string(number) + ": " + error.what());
  }
  if (edges.empty()) throw std::runtime_error(path + " has no edges");
  return edges;
}

// Each new vertex attaches to the ends of random earlier edges, so the well connected gain most.
std::vector<Edge> generate_edge_list() {
  constexpr uint64_t kVertices = 30000;
  std::mt19937_64 random(1);
  std::vector<Edge> edges{{0, 1, weight_from_ends(0, 1)}};
  for (uint64_t vertex = 2; vertex < kVertices; ++vertex) {
    for (uint64_t links = 1 + random() % 8; links > 0; --links) {
      const Edge& earlier = edges[random() % edges.size()];
      const uint64_t neighbour = random() % 2 == 0 ? earlier.from : earlier.to;
      edges.push_back({vertex, neighbour, weight_from_ends(vertex, neighbour)});
    }
  }
  return edges;
}
