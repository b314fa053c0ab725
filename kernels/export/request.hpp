// What a user asks to have exported.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "kernels/model/spec.hpp"

namespace jitsort {

struct SelectShape {
  size_t columns;
  Ranks ranks;

  bool operator==(const SelectShape&) const = default;
};

struct ExportRequest {
  std::string name;
  std::vector<Item> items;
  std::vector<Direction> directions;
  std::vector<Isa> levels;  // from the highest down
  std::vector<size_t> sizes;
  std::vector<size_t> row_lengths;
  std::vector<SelectShape> selections;
};

// These throw BadArgument. A list has commas between its entries, and loses its repeats.
std::string parse_export_name(std::string_view name);
std::vector<Isa> parse_levels(std::string_view list);  // empty: all that this architecture needs
std::vector<size_t> parse_sizes(std::string_view list, size_t most, std::string_view what);
std::vector<SelectShape> parse_selections(std::string_view list);

}  // namespace jitsort
