#pragma once

#include <cstdint>
#include <string>
#include <vector>

struct Edge {
  uint64_t from;
  uint64_t to;
  double weight;
};

// One edge a line: two vertex numbers and, on all lines or none, a weight, set apart by blanks,
// commas or semicolons. '#' and '%' start a comment. A header of column names, or a Matrix Market
// size line, is skipped. Without weights, each edge gets a pseudo-random one from its two ends.
// Throws std::runtime_error, naming the line, for anything else.
std::vector<Edge> read_edge_list(const std::string& path);

// A graph whose degrees follow a power law, the same on every run.
std::vector<Edge> generate_edge_list();
