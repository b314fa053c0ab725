#include "kernels/stable/shortcuts/presorted_items.hpp"

#include "kernels/sort/quicksort/quicksort.hpp"
#include "kernels/stable/shortcuts/key_runs.hpp"
#include "kernels/stable/shortcuts/places.hpp"
#include "kernels/stable/stable.hpp"

namespace jitsort {
namespace {

// Equal keys keep their order.
void reverse_stably(const KeyLayout& layout, std::byte* bytes, size_t n, bool has_ties) {
  visit_shape(layout.type.id, [&]<class S>() {
    auto* const items = reinterpret_cast<typename S::Rec*>(bytes);
    const WordReaderOf<S> word_at(bytes, sizeof *items, {layout.type.id, layout.direction});
    std::reverse(items, items + n);
    for (size_t first = 0, end = 0; has_ties && first < n; first = end) {
      for (end = first + 1; end < n && word_at(end) == word_at(first);) ++end;
      std::reverse(items + first, items + end);
    }
  });
}

// Each item of the long run moves once, to make way for those after it.
void insert_rest(const KeyLayout& layout, std::byte* items, size_t sorted, size_t n,
                 const KernelFinder& finder) {
  const size_t rest = n - sorted;
  const size_t bytes = layout.stride;
  const HeapScratch scratch(rest * (sizeof(size_t) + bytes));
  auto* const places = reinterpret_cast<size_t*>(scratch.data());
  std::byte* const copy = scratch.data() + rest * sizeof(size_t);
  stable_sort(layout, items + sorted * bytes, rest, finder);
  std::memcpy(copy, items + sorted * bytes, rest * bytes);
  layout.read_words(items, [&](auto word_at) {
    for_each_place(
        word_at, sorted, rest, [=](size_t i) { return sorted + i; },
        [=](size_t index, size_t place) { places[index - sorted] = place; });
  });
  for (size_t i = rest, end = sorted; i-- > 0; end = places[i]) {
    std::byte* const from = items + places[i] * bytes;
    std::memmove(from + (i + 1) * bytes, from, (end - places[i]) * bytes);
    std::memcpy(from + i * bytes, copy + i * bytes, bytes);
  }
}

void merge_item_runs(const KeyLayout& layout, std::byte* items, size_t n, const KeyRuns& runs,
                     const KernelFinder& finder) {
  const size_t bytes = layout.stride;
  stable_sort(layout, items + runs.end() * bytes, n - runs.end(), finder);
  for (size_t i = 0; i < runs.count; ++i) {
    if (!runs.is_reversed[i]) continue;
    reverse_stably(layout, items + runs.bounds[i] * bytes, runs.bounds[i + 1] - runs.bounds[i],
                   runs.has_reversed_ties);
  }

  const Kernel& sorter = sort_with_run_parts(layout, finder);
  const Merger merger(layout.type.id, sorter.ordinals, sorter.part_if_any(quicksort_part::kMerge));
  merge_neighbours(runs, n, [&](size_t first, size_t middle, size_t end) {
    merger.merge_in_place(items + first * bytes, middle - first, end - first);
  });
}

}  // namespace

bool stable_sort_if_presorted(const KeyLayout& layout, void* data, size_t n,
                              const KernelFinder& finder) {
  // Items that are merged move in each round, and after an argsort just once.
  constexpr size_t kMostRunsOfLargeItems = 4;
  auto* const items = static_cast<std::byte*>(data);
  if (!keys_may_have_runs(layout, items, n)) return false;
  RunLimits limits = RunLimits::for_items(n, layout.stride);
  if (has_payload(layout.type.id))
    limits.most_runs = std::min(limits.most_runs, kMostRunsOfLargeItems);
  const KeyRuns runs = find_key_runs(Orderer(layout, finder, nullptr), items, n, limits);
  if (runs.count == 0) return false;
  if (const size_t rest = n - runs.bounds[1];
      runs.is_reversed[0] || rest > n / kLargestShareLookedUp) {
    // The merge would tell zeros apart, and NaNs. Argsort's does not.
    if (rest != 0 && !equal_keys_are_identical(layout.type, items, n)) return false;
    merge_item_runs(layout, items, n, runs, finder);
  } else if (rest != 0) {
    insert_rest(layout, items, n - rest, n, finder);
  }
  return true;
}

}  // namespace jitsort
