#include "kernels/batch/lanes/lane_families.hpp"
#include "kernels/batch/passes/passes.hpp"
#include "kernels/sort/verdict.hpp"

namespace jitsort {
namespace {

struct RowByRow {
  static const Family kFamily;
};

struct ColumnByColumn {
  static const Family kFamily;
};

constinit const Family RowByRow::kFamily = one_by_one_family<RowByRow, entry_for<sort_row_by_row>>(
    "row-by-row", "calls the sort kernel for this size on each array");

constinit const Family ColumnByColumn::kFamily =
    one_by_one_family<ColumnByColumn, entry_for<sort_column_by_column>>(
        "column-by-column", "copies columns out, and calls the sort kernel for this size on each");

constexpr std::array kRowsFamilies{&RowLanes::kFamily, &RowByRow::kFamily};
constexpr std::array kColumnsFamilies{&ColumnLanes::kFamily, &ColumnByColumn::kFamily,
                                      &ColumnPasses::kFamily, &EncodeColumns::kFamily,
                                      &DecodeColumns::kFamily};

// The longer columns share their kernels, since those take any length.
SizeRange column_slot_of(size_t n) {
  return n <= kMaxLaneItems ? exact_slot_of(n) : SizeRange{kMaxLaneItems + 1, kMostLaneRows};
}

template <Arrangement kArrangement>
struct BatchTrial final : Trial {
  explicit BatchTrial(const Problem& its_problem) : Trial(its_problem, true) {}

  void run(const KernelSource& source, const TrialData& data) override {
    kArrangement == Arrangement::rows
        ? sort_each_row({data.items, data.arrays, data.n, data.n}, source)
        : sort_each_column({data.items, data.n, data.arrays, data.arrays}, source);
  }

  bool passes(const KernelSource& source, const TrialData& data, const std::byte* input) override {
    run(source, data);
    return are_sorted_copies(problem, data, input, kArrangement);
  }
};

}  // namespace

constinit const Operation SortRows::kOperation{
    .name = "rows",
    .families = kRowsFamilies,
    .most_items = kMaxLaneItems,
    .slot_of = exact_slot_of,
    .served = &served_for<SortRows>,
    .estimate = estimate_lanes_or<RowLanes, RowByRow>,
    .trial = make_trial<BatchTrial<Arrangement::rows>>,
    .builds_on = &Sort::kOperation,
    .stand_in = stand_in_for_all<entry_for<sort_row_by_row>>,
};

constinit const Operation SortColumns::kOperation{
    .name = "columns",
    .families = kColumnsFamilies,
    .most_items = kMostLaneRows,
    .slot_of = column_slot_of,
    .served = &served_for<SortColumns>,
    .estimate = estimate_for_columns<ColumnLanes, ColumnPasses, ColumnByColumn>,
    .trial = make_trial<BatchTrial<Arrangement::columns>>,
    .builds_on = &Sort::kOperation,
    .stand_in = stand_in_for_all<entry_for<sort_column_by_column>>,
};

}  // namespace jitsort
