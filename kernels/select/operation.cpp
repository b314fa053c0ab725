#include "kernels/batch/lanes/lane_families.hpp"
#include "kernels/model/trial.hpp"
#include "kernels/select/row_select.hpp"
#include "kernels/select/rows.hpp"
#include "kernels/sort/quicksort/quicksort.hpp"

namespace jitsort {
namespace {

struct SortEachRow {
  static const Family kFamily;
};

constinit const Family SortEachRow::kFamily =
    one_by_one_family<SortEachRow, entry_for<select_row_by_row>>(
        "sort-each-row", "calls the sort kernel for this size on a copy of each row");

constexpr std::array kSelectFamilies{&RowSelect::kFamily, &SortEachRow::kFamily};

class SelectTrial final : public Trial {
 public:
  explicit SelectTrial(const Problem& its_problem) : Trial(its_problem, true) {}

  void run(const KernelSource& source, const TrialData& data) override {
    out_.resize(data.arrays * problem.ranks.count * type_.bytes + 2 * kMargin);
    select_by_kernel({data.items, data.arrays, data.n, data.n}, problem.ranks, &out_[kMargin],
                     source);
  }

  bool passes(const KernelSource& source, const TrialData& data, const std::byte* input) override {
    out_.clear();
    run(source, data);
    const size_t row_bytes = data.n * type_.bytes;
    for (size_t row = 0; row < data.arrays; ++row) {
      if (!has_right_items(input + row * row_bytes, data.n,
                           &out_[kMargin + row * problem.ranks.count * type_.bytes]))
        return false;
    }
    const auto is_clear = [](const std::byte* margin) {
      return std::count(margin, margin + kMargin, std::byte{0}) == kMargin;
    };
    return is_clear(out_.data()) && is_clear(&out_[out_.size() - kMargin]) &&
           std::memcmp(data.items, input, data.arrays * row_bytes) == 0;
  }

 private:
  static constexpr ptrdiff_t kMargin = 64;

  // Each has the key of its rank, and is an item of the row that no other is.
  bool has_right_items(const std::byte* row, size_t n, const std::byte* found) const {
    alignas(16) std::array<std::byte, kMaxLaneItems * 16> sorted;
    std::memcpy(sorted.data(), row, n * type_.bytes);
    last_resort_kernel(problem.item, problem.direction).sort(sorted.data(), n);
    std::array<bool, kMaxLaneItems> is_taken{};
    for (size_t rank = problem.ranks.first; rank < problem.ranks.end(); ++rank) {
      if (std::memcmp(found, &sorted[rank * type_.bytes], type_.key_bytes) != 0) return false;
      size_t i = 0;
      while (i < n && (is_taken[i] || std::memcmp(found, row + i * type_.bytes, type_.bytes) != 0))
        ++i;
      if (i == n) return false;
      is_taken[i] = true;
      found += type_.bytes;
    }
    return true;
  }

  const ItemLayout& type_ = layout_of(problem.item);
  std::vector<std::byte> out_;
};

}  // namespace

constinit const Operation SelectRows::kOperation{
    .name = "select",
    .families = kSelectFamilies,
    .most_items = kMaxLaneItems,
    .slot_of = exact_slot_of,
    .has_ranks = true,
    .timed_from = TuningEffort::thorough,
    .estimate = estimate_lanes_or<RowSelect, SortEachRow>,
    .trial = make_trial<SelectTrial>,
    .builds_on = &Sort::kOperation,
    .stand_in = stand_in_for_all<entry_for<select_row_by_row>>,
};

}  // namespace jitsort
