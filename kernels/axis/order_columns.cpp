#include "kernels/axis/order_columns.hpp"

#include "kernels/axis/column_ranks.hpp"
#include "kernels/batch/lanes/lane_families.hpp"
#include "kernels/stable/ordering.hpp"

namespace jitsort {
namespace {

struct ArgsortEachColumn {
  static const Family kFamily;
};

void argsort_copies_of_columns(const std::byte* data, size_t columns, const ColumnRanksJob& job) {
  constexpr size_t kTogether = 8;
  constexpr size_t kWindowBytes = kTogether * kMostOrderedRows * sizeof(uint64_t);
  alignas(64) std::array<std::byte, kWindowBytes> keys;
  alignas(64) std::array<std::byte, kWindowBytes> indices;
  alignas(64) std::array<std::byte, argsort_scratch_bytes(kMostOrderedRows, 8)> scratch;
  const size_t bytes = layout_of(job.item).bytes;
  const size_t n = job.length;
  const KernelOf<Argsort> kernel = job.source->kernel<Argsort>(n, columns);
  for (size_t first = 0; first < columns; first += kTogether) {
    const size_t count = std::min(kTogether, columns - first);
    copy_columns_to_rows(data, first, count, job, keys.data());
    for (size_t at = 0; at < count * n * bytes; at += n * bytes) {
      const ArgsortJob one{&*kernel, &indices[at], bytes == 8 ? 1U : 0U, scratch.data()};
      kernel.run(&keys[at], n, &one);
    }
    copy_ranks_from_rows(indices.data(), first, count, job);
  }
}

constinit const Family ArgsortEachColumn::kFamily =
    one_by_one_family<ArgsortEachColumn, entry_for<argsort_copies_of_columns>>(
        "argsort-each-column", "calls the argsort kernel for this size on a copy of each column");

constexpr std::array kOrderColumnsFamilies{&ColumnOrder::kFamily, &ArgsortEachColumn::kFamily};

struct OrderColumnsTrial final : ColumnRanksTrial {
  using ColumnRanksTrial::ColumnRanksTrial;

  std::optional<size_t> solve(std::byte* column, size_t n) const override {
    const KeyLayout layout = KeyLayout::of_array(layout_of(problem.item), problem.direction);
    std::array<std::pair<int64_t, size_t>, kMostOrderedRows> words;
    layout.read_words(column, [&](auto word_at) {
      for (size_t i = 0; i < n; ++i) words[i] = {static_cast<int64_t>(word_at(i)), i};
    });
    std::sort(words.begin(), words.begin() + n);
    for (size_t i = 0; i < n; ++i)
      std::memcpy(column + i * layout.stride, &words[i].second, layout.stride);
    return std::nullopt;
  }
};

}  // namespace

constinit const Operation OrderColumns::kOperation{
    .name = "order-columns",
    .families = kOrderColumnsFamilies,
    .takes = has_argsort_kernels,
    .most_items = kMostOrderedRows,
    .slot_of = exact_slot_of,
    .has_ranks = true,
    .estimate =
        [](const Slot& slot, Isa level) {
          return estimate_lanes_or<ColumnOrder, ArgsortEachColumn>(
              slot, has_order_network(slot.sizes.max, slot.ranks) ? level : Isa::portable);
        },
    .trial = make_trial<OrderColumnsTrial>,
    .builds_on = &Argsort::kOperation,
    .stand_in = stand_in_for_all<entry_for<argsort_copies_of_columns>>,
};

}  // namespace jitsort
