// A run is a stretch of an array that is in order, or in reverse order. An array that is mostly a
// few runs is sorted sooner by merging them.
#pragma once

#include <algorithm>
#include <array>

#include "kernels/model/shape.hpp"
#include "kernels/sort/merge/merger.hpp"
#include "kernels/sort/shortcuts/order_scan.hpp"
#include "kernels/sort/shortcuts/samples.hpp"

namespace jitsort {

// They cover the array from its start. The items after the last one are in no order.
struct Runs {
  static constexpr size_t kMost = 16;

  size_t count = 0;
  std::array<size_t, kMost + 2> bounds;  // run i is from bounds[i] up to bounds[i + 1]
  std::array<bool, kMost> is_reversed;

  [[nodiscard]] size_t end() const { return bounds[count]; }
};

// What is worth merging, rather than sorting afresh.
struct RunLimits {
  size_t most_runs;  // at most Runs::kMost; the items in no order count as one
  size_t most_unordered;
  bool keeps_ties = false;  // a reversed run must have no equal keys

  // For one thread that merges, against `threads` that would sort. At each limit, both take about
  // as long on an AMD Zen 3.
  static RunLimits for_items(size_t n, size_t item_bytes, size_t threads = 1) {
    constexpr size_t kFewestToMerge = 192;
    constexpr size_t kFewestForMost = 32768;
    constexpr size_t kUsuallyMost = 6;
    const size_t items_per_run = item_bytes > 8 ? 384 : 256;
    const bool merges_cheaply = n >= kFewestForMost && (item_bytes == 4 || item_bytes == 8);
    const size_t most = n < kFewestToMerge ? 1
                        : merges_cheaply   ? Runs::kMost
                                           : std::clamp<size_t>(n / items_per_run, 2, kUsuallyMost);
    // Half of a short array, or of one that would be counted, takes over half the time to sort.
    const size_t share = n >= kFewestForMost && item_bytes > 2 ? 2 : 4;
    return {std::max<size_t>(most / threads, 1), n / share / threads};
  }

  // Keys with many repeats are sifted, counted or partitioned sooner than they are merged twice.
  template <class Rec>
  [[nodiscard]] RunLimits for_repeats_among(const Rec* items, size_t n) const {
    constexpr size_t kShareIfRepeated = 16;
    if (n < kFewestToSampleRepeats || !sample_repeats(items, n).are_many(false)) return *this;
    return {std::min<size_t>(most_runs, 2), std::min(most_unordered, n / kShareIfRepeated)};
  }
};

// Whether the keys run one way at either of two places. Random ones do so once in 180 times.
template <class S>
[[gnu::always_inline]] inline bool may_have_runs(const typename S::Rec* items, size_t n, S shape) {
  constexpr size_t kSteps = 5;
  constexpr size_t kFewestItems = 32;  // fewer are sorted as soon as looked at
  if (n < kFewestItems) return false;
  bool any = false;
  // No simple fraction of n, where a run might end.
  for (const size_t start : {n * 19 / 128, n * 47 / 128}) {
    bool rises = false;
    bool falls = false;
#pragma GCC unroll 5
    for (size_t i = start; i < start + kSteps; ++i) {
      rises |= shape(items[i], items[i + 1]);
      falls |= shape(items[i + 1], items[i]);
    }
    any |= !(rises && falls);
  }
  return any;
}

// A scan that finds too many runs would cost a short array a tenth of its sort, so samples come
// first. Where one is in a rising run and sorts before the sample before, a run has ended between
// them.
template <class S>
bool samples_allow_runs(const typename S::Rec* items, size_t n, S shape, size_t most_runs) {
  constexpr size_t kSamples = 12;
  const size_t stride = n / kSamples;
  size_t ends = 0;
  for (size_t i = 1; stride > 1 && i < kSamples; ++i) {
    const auto* const sample = items + i * stride;
    ends += unsigned{shape(*sample, *(sample - stride))} & unsigned{shape(sample[0], sample[1])};
  }
  return ends < most_runs;
}

// Where the reversed run from `first` ends.
template <class S>
size_t end_of_reversed_run(const typename S::Rec* items, size_t first, size_t n, S shape,
                           bool keeps_ties) {
  using Rec = typename S::Rec;
  const Rec* const last =
      keeps_ties ? std::adjacent_find(items + first, items + n,
                                      [shape](const Rec& a, const Rec& b) { return !shape(b, a); })
                 : std::adjacent_find(items + first, items + n, shape);
  return std::min<size_t>(last - items + 1, n);
}

// Only reads. Returns no runs unless they are within the limits. There may be no `scan`.
template <class S>
Runs find_runs(const typename S::Rec* items, size_t n, S shape, KernelOf<OrderScan> scan,
               RunLimits limits) {
  constexpr size_t kMostShortRuns = 3;
  constexpr size_t kShortestLong = 16;
  const size_t shortest_long = std::max(kShortestLong, n / (4 * Runs::kMost));
  Runs runs;
  runs.bounds[0] = 0;
  if (!samples_allow_runs(items, n, shape, limits.most_runs)) return runs;
  size_t up_to_last_long = 0;
  for (size_t short_runs = 0;
       runs.end() != n && runs.count < limits.most_runs && short_runs < kMostShortRuns;) {
    const size_t first = runs.end();
    size_t end = std::min(find_descent(items, first, n, shape, scan) + 1, n);
    const bool is_reversed =
        end != n && (limits.keeps_ties ? end == first + 1 : !shape(items[first], items[end - 1]));
    if (is_reversed) end = end_of_reversed_run(items, end - 1, n, shape, limits.keeps_ties);
    runs.is_reversed[runs.count] = is_reversed;
    runs.bounds[++runs.count] = end;
    end - first < shortest_long ? void(++short_runs) : void(up_to_last_long = runs.count);
  }
  if (runs.end() != n) runs.count = up_to_last_long;
  if (runs.end() != n && (runs.count == limits.most_runs || n - runs.end() > limits.most_unordered))
    runs.count = 0;
  return runs;
}

// Calls merge(first, middle, end) until all n items are one run, the shortest neighbours first.
template <class MergeTwo>
void merge_neighbours(Runs runs, size_t n, MergeTwo merge) {
  auto& bounds = runs.bounds;
  if (runs.end() != n) bounds[++runs.count] = n;
  for (; runs.count > 1; --runs.count) {
    size_t best = 0;
    for (size_t i = 1; i + 2 <= runs.count; ++i) {
      if (bounds[i + 2] - bounds[i] < bounds[best + 2] - bounds[best]) best = i;
    }
    merge(bounds[best], bounds[best + 1], bounds[best + 2]);
    for (size_t i = best + 1; i < runs.count; ++i) bounds[i] = bounds[i + 1];
  }
}

// The kernels that a sort by runs calls. Either may be missing.
struct RunKernels {
  OrdinalMap ordinals;
  KernelOf<OrderScan> scan{};
  KernelOf<Merge> merge{};
};

// False, with nothing done, unless the runs are within the limits. sort(items, n) gets the n >= 2
// items in no order. If it is stable, and the limits keep ties, so is this.
template <class S, class SortUnordered>
[[gnu::noinline]] bool sort_by_runs(typename S::Rec* items, size_t n, const RunKernels& kernels,
                                    RunLimits limits, SortUnordered sort) {
  const Runs runs = find_runs(items, n, S(kernels.ordinals), kernels.scan, limits);
  if (runs.count == 0) return false;
  if (n - runs.end() > 1) sort(items + runs.end(), n - runs.end());
  for (size_t i = 0; i < runs.count; ++i) {
    if (runs.is_reversed[i]) std::reverse(items + runs.bounds[i], items + runs.bounds[i + 1]);
  }
  merge_neighbours(runs, n, [&](size_t first, size_t middle, size_t end) {
    Merger(S::kSomeItem, kernels.ordinals, kernels.merge)
        .merge_in_place(reinterpret_cast<std::byte*>(items + first), middle - first, end - first);
  });
  return true;
}

}  // namespace jitsort
