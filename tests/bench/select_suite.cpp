// select, partial_sort and the medians of rows.
#include "tests/bench/operation_race.hpp"

#ifdef PEER_HIGHWAY_VERSION
#include <hwy/contrib/sort/vqsort.h>
#endif
#ifdef PEER_X86_SIMD_SORT_VERSION
#include <x86simdsort.h>
#endif

namespace jitsort::bench {
namespace {

// Calls add(name, select, partial_sort); both take the data, n and k.
template <class T, class Add>
void for_each_selector(Add add) {
  add(
      "jitsort", [](T* data, size_t n, size_t k) { select(data, n, k); },
      [](T* data, size_t n, size_t k) { partial_sort(data, n, k); });
  add(
      "std", [](T* data, size_t n, size_t k) { std::nth_element(data, data + k, data + n); },
      [](T* data, size_t n, size_t k) { std::partial_sort(data, data + k, data + n); });
#ifdef PEER_HIGHWAY_VERSION
  add(
      "VQSort",
      [](T* data, size_t n, size_t k) { hwy::VQSelect(data, n, k, hwy::SortAscending()); },
      [](T* data, size_t n, size_t k) { hwy::VQPartialSort(data, n, k, hwy::SortAscending()); });
#endif
#ifdef PEER_X86_SIMD_SORT_VERSION
  add(
      "x86-simd-sort", [](T* data, size_t n, size_t k) { x86simdsort::qselect(data, k, n); },
      [](T* data, size_t n, size_t k) { x86simdsort::partial_qsort(data, k, n); });
#endif
}

constexpr double kWorstSelectTarget = 0.95;

// With more sizes where networks hand over to partitions.
constexpr auto kSelectSizes = [] {
  std::array<size_t, kOperationSizes.size() + 6> sizes{33, 129, 160, 200, 257, 350};
  std::ranges::copy(kOperationSizes, sizes.begin() + 6);
  std::ranges::sort(sizes);
  return sizes;
}();

enum class Wanted { one_rank, first_ranks, row_medians };

template <class T>
Json race_selectors(Wanted wanted, size_t n, size_t k, Keys keys) {
  Inputs<T> in(n, keys);
  std::vector<T> work;
  std::vector<T> medians(in.arrays());
  const auto load = [&] { work = in.items; };
  const auto is_right = in.for_all([&](size_t first) {
    T* const data = &work[first];
    if (wanted != Wanted::first_ranks) std::sort(data, data + k);
    std::sort(data + k + (wanted != Wanted::first_ranks ? 1 : 0), data + n);
    return std::equal(data, data + n, &in.sorted[first]);
  });
  std::vector<Contestant> all;
  for_each_selector<T>([&](const char* name, auto one, auto first_ones) {
    const auto call = [&](auto function) {
      return in.on_each([&work, function, n, k](size_t first) { function(&work[first], n, k); });
    };
    all.push_back(
        {name, load, wanted == Wanted::first_ranks ? call(first_ones) : call(one), is_right});
  });
  if (wanted == Wanted::row_medians) {
    all[0].run = [&] { median_rows(work.data(), in.arrays(), n, medians.data()); };
    all[0].is_right =
        in.for_all([&](size_t first) { return medians[first / n] == in.sorted[first + k]; });
  }
  return in.race(all);
}

template <class T>
void add_type(Sweeps& sweeps) {
  const auto add = [&](const char* operation, Wanted wanted, size_t (*rank_of)(size_t),
                       Keys keys = Keys::random) {
    sweeps.add(
        operation, type_of<T>, keys, kSelectSizes,
        [&](size_t n) { return race_selectors<T>(wanted, n, rank_of(n), keys); },
        keys == Keys::random ? 1 : 0, wanted == Wanted::one_rank ? kWorstSelectTarget : 0);
  };
  for (const Keys keys :
       {Keys::random, Keys::few_distinct, Keys::mostly_one, Keys::sorted, Keys::reversed})
    add(
        "select n/2", Wanted::one_rank, [](size_t n) { return n / 2; }, keys);
  add("select n/10", Wanted::one_rank, [](size_t n) { return n / 10; });
  add("select n/100", Wanted::one_rank, [](size_t n) { return n / 100; });
  add("partial_sort 5", Wanted::first_ranks, [](size_t) { return size_t{5}; });
  add("partial_sort n/4", Wanted::first_ranks, [](size_t n) { return n / 4; });
  sweeps.add(
      "median_rows", type_of<T>, Keys::random, std::array<size_t, 2>{9, 25},
      [](size_t n) { return race_selectors<T>(Wanted::row_medians, n, n / 2, Keys::random); }, 8);
}

}  // namespace

void run_select(const Plan& plan, Report& report) {
  Sweeps sweeps(plan, report);
  add_type<uint16_t>(sweeps);
  add_type<uint32_t>(sweeps);
  add_type<float>(sweeps);
  add_type<uint64_t>(sweeps);
  add_type<double>(sweeps);
  sweeps.finish("selection");
}

}  // namespace jitsort::bench
