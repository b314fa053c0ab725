#include "kernels/export/plan.hpp"

#include <algorithm>
#include <unordered_set>

#include "kernels/export/assembly.hpp"
#include "kernels/model/family.hpp"
#include "kernels/model/operation.hpp"
#include "kernels/select/rows.hpp"
#include "kernels/sort/quicksort/quicksort.hpp"

namespace jitsort {
namespace {

// The quicksort can stand in for a part that sorts, and for no other.
bool can_be_exported(const KernelSpec& spec) {
  return is_generated(spec) && std::ranges::all_of(parts_of(spec), [](const auto& part) {
           return !part || part->operation == &Sort::kOperation;
         });
}

class Planner {
 public:
  Planner(const ExportRequest& request, const FindChoice& find_choice)
      : request_(request), find_choice_(find_choice) {}

  ExportedLevel plan_level(Item item, Direction direction, Isa level) {
    ExportedLevel planned{level};
    const Problem sort{&Sort::kOperation, item, direction};
    for (const size_t n : request_.sizes) {
      if (const auto kernel = sort_kernel(sort, n, level)) planned.by_size[n] = carry(*kernel);
    }
    // Not the tuned one, whose way to compress may be very slow on the CPU that runs the export.
    const KernelSpec large = Sort::kOperation.estimate({sort, graded_slot_of(kUnbounded)}, level);
    if (large.is<Quicksort>())
      planned.partition = carry(*parts_of(large)[quicksort_part::kPartition.index]);

    const auto add = [&](std::vector<KernelSpec>& list, const Problem& problem, size_t n) {
      const KernelSpec kernel = choice_for(problem, n, level);
      if (can_be_exported(kernel)) list.push_back(carry(kernel));
    };
    for (const size_t n : request_.row_lengths)
      add(planned.for_rows, {&SortRows::kOperation, item, direction}, n);
    for (const auto& [n, ranks] : request_.selections)
      add(planned.for_selections, {&SelectRows::kOperation, item, direction, ranks}, n);
    return planned;
  }

  std::vector<KernelSpec> kernels;

 private:
  [[nodiscard]] KernelSpec choice_for(const Problem& problem, size_t n, Isa level) const {
    const Operation& operation = *problem.operation;
    const std::optional<KernelSpec> chosen = find_choice_(problem, n, level);
    return chosen ? *chosen : operation.estimate({problem, operation.slot_of(n)}, level);
  }

  // Where a driver was chosen, a generated kernel that lost to it still beats a partition.
  [[nodiscard]] std::optional<KernelSpec> sort_kernel(const Problem& problem, size_t n,
                                                      Isa level) const {
    if (const KernelSpec chosen = choice_for(problem, n, level); can_be_exported(chosen))
      return chosen;
    const std::vector<KernelSpec> others =
        candidates_for({problem, graded_slot_of(n)}, level, TuningEffort::quick);
    const auto found = std::ranges::find_if(others, can_be_exported);
    return found == others.end() ? std::nullopt : std::optional(*found);
  }

  KernelSpec carry(const KernelSpec& kernel) {
    if (!carried_.insert(kernel).second) return kernel;
    for (const std::optional<KernelSpec>& part : parts_of(kernel)) {
      if (part && is_generated(*part)) carry(*part);
    }
    kernels.push_back(kernel);
    return kernel;
  }

  const ExportRequest& request_;
  const FindChoice& find_choice_;
  std::unordered_set<KernelSpec, KernelSpecHash> carried_;
};

}  // namespace

std::string ExportPlan::symbol_of(const KernelSpec& kernel) const {
  return symbol_for(name, kernel);
}

ExportPlan plan_export(const ExportRequest& request, const FindChoice& find_choice) {
  Planner planner(request, find_choice);
  std::vector<ExportedSorter> sorters;
  for (const Item item : request.items) {
    for (const Direction direction : request.directions) {
      sorters.push_back({item, direction, {}});
      for (const Isa level : request.levels)
        sorters.back().levels.push_back(planner.plan_level(item, direction, level));
    }
  }
  return {request.name, std::move(sorters), std::move(planner.kernels)};
}

}  // namespace jitsort
