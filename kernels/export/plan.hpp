// Which kernels an export carries. It has only generated ones: one quicksort in C takes the place
// of all the library's drivers.
#pragma once

#include <functional>
#include <map>
#include <optional>

#include "kernels/export/request.hpp"

namespace jitsort {

struct ExportedLevel {
  Isa level;
  std::map<size_t, KernelSpec> by_size{};
  std::optional<KernelSpec> partition{};
  std::vector<KernelSpec> for_rows{};  // each takes one size
  std::vector<KernelSpec> for_selections{};
};

// The functions for one type and order.
struct ExportedSorter {
  Item item;
  Direction direction;
  std::vector<ExportedLevel> levels;
};

struct ExportPlan {
  std::string name;
  std::vector<ExportedSorter> sorters;
  std::vector<KernelSpec> kernels;  // each once, and after those that it calls

  // A C identifier for one of the kernels, which no other export has.
  [[nodiscard]] std::string symbol_of(const KernelSpec& kernel) const;
};

// What has been chosen for n items at a level, if anything.
using FindChoice = std::function<std::optional<KernelSpec>(const Problem&, size_t n, Isa level)>;

ExportPlan plan_export(const ExportRequest& request, const FindChoice& find_choice);

}  // namespace jitsort
