#include "kernels/axis/select_columns.hpp"

#include "kernels/axis/column_ranks.hpp"
#include "kernels/axis/nans.hpp"
#include "kernels/batch/lanes/lane_families.hpp"
#include "kernels/batch/passes/passes.hpp"
#include "kernels/select/select.hpp"
#include "kernels/sort/quicksort/quicksort.hpp"

namespace jitsort {
namespace {

struct SortEachColumn {
  static const Family kFamily;
};

struct SelectEachColumn {
  static const Family kFamily;
};

// Copies columns out into rows, and calls arrange(row) for each.
template <class Arrange>
void arrange_each_column(const std::byte* data, size_t columns, const ColumnRanksJob& job,
                         Arrange arrange) {
  alignas(64) std::array<std::byte, 2 * kMostLaneRows * sizeof(uint64_t)> window;
  const ItemLayout& type = layout_of(job.item);
  const size_t n = job.length;
  const size_t together = window.size() / (n * type.bytes);
  for (size_t first = 0; first < columns; first += together) {
    const size_t count = std::min(together, columns - first);
    copy_columns_to_rows(data, first, count, job, window.data());
    for (size_t i = 0; i < count; ++i) {
      std::byte* const row = &window[i * n * type.bytes];
      arrange(row);
      const size_t nans = count_nans(type, row, n);
      std::memcpy(job.nan_counts + (first + i) * type.bytes, &nans, type.bytes);
    }
    copy_ranks_from_rows(window.data(), first, count, job);
  }
}

void sort_copies_of_columns(const std::byte* data, size_t columns, const ColumnRanksJob& job) {
  const Kernel& single = *job.source->kernel<Sort>(job.length, columns);
  arrange_each_column(data, columns, job, [&](std::byte* row) { single.sort(row, job.length); });
}

void select_in_copies_of_columns(const std::byte* data, size_t columns, const ColumnRanksJob& job) {
  arrange_each_column(data, columns, job, [&](std::byte* row) {
    sort_ranks(layout_of(job.item), row, job.length, job.ranks, *job.source);
  });
}

// Each is worth timing only from some length on. Below that, another family always wins.
template <class Kind, size_t kFewest>
void propose_from(Candidates& candidates) {
  const bool may_win = candidates.slot.sizes.min >= kFewest || !has_vectors(candidates.level);
  if (!candidates.is_thorough && !may_win) return;
  candidates.add(Kind::kFamily.has_vectors ? passes_for<Kind>(candidates.slot, candidates.level)
                                           : spec_of(candidates.slot, Isa::portable, Kind{}));
}

template <class Kind, size_t kFewest, Entry kEntry>
constexpr Family each_column_family(std::string_view name, std::string_view summary) {
  Family family = one_by_one_family<Kind, kEntry>(name, summary);
  family.propose = propose_from<Kind, kFewest>;
  return family;
}

constinit const Family SortEachColumn::kFamily =
    each_column_family<SortEachColumn, kMaxLaneItems + 1, entry_for<sort_copies_of_columns>>(
        "sort-each-column", "calls the sort kernel for this size on a copy of each column");

constinit const Family SelectEachColumn::kFamily =
    each_column_family<SelectEachColumn, 2 * kMaxLaneItems, entry_for<select_in_copies_of_columns>>(
        "select-each-column", "partitions a copy of each column until the ranks are in place");

constexpr std::array kSelectColumnsFamilies{&ColumnSelect::kFamily, &SelectPasses::kFamily,
                                            &SortEachColumn::kFamily, &SelectEachColumn::kFamily};

struct SelectColumnsTrial final : ColumnRanksTrial {
  using ColumnRanksTrial::ColumnRanksTrial;

  std::optional<size_t> solve(std::byte* column, size_t n) const override {
    last_resort_kernel(problem.item, problem.direction).sort(column, n);
    if (problem.direction != Direction::ascending) return std::nullopt;
    return count_nans(layout_of(problem.item), column, n);
  }
};

}  // namespace

constinit const Family SelectPasses::kFamily{
    .name = "select-passes",
    .summary = "runs passes down one column a lane, and leaves out those that no wanted rank needs",
    .has_vectors = true,
    .refusal =
        [](const KernelSpec& spec) {
          const char* const cause = refuse_unless_one_slot(spec);
          return cause != nullptr ? cause : refuse_passes(spec);
        },
    .propose = propose_from<SelectPasses, kMaxListedWires + 1>,
    .parts = passes_parts,
    .bind = [](const KernelSpec&, Kernel& kernel) { kernel.entry = entry_for<select_by_passes>; },
};

constinit const Operation SelectColumns::kOperation{
    .name = "select-columns",
    .families = kSelectColumnsFamilies,
    .takes = [](Item item) { return has_kernels(item) && !is_pair(item); },
    .most_items = kMostLaneRows,
    .slot_of = exact_slot_of,
    .has_ranks = true,
    .estimate = estimate_for_columns<ColumnSelect, SelectPasses, SelectEachColumn>,
    .trial = make_trial<SelectColumnsTrial>,
    .builds_on = &Sort::kOperation,
    .stand_in = stand_in_for_all<entry_for<select_in_copies_of_columns>>,
};

}  // namespace jitsort
