// stable_sort, sort_by_key, records and comparators.
#include <cstdlib>
#include <cstring>

#include "tests/bench/operation_race.hpp"

#ifdef PEER_X86_SIMD_SORT_VERSION
#include <x86simdsort.h>
#endif

namespace jitsort::bench {
namespace {

template <class T>
Json race_against_sorts(void (*sort_batch)(const Batch&), Layout layout, size_t n) {
  Json row = race_peers<T>({"jitsort", sort_batch, layout}, {n, n}, 9);
  row.erase("type");
  row.erase("keys");
  return row;
}

template <class T>
void sort_each_by_key(const Batch& batch) {
  for (size_t first = 0; const uint32_t n : batch.sizes) {
    sort_by_key(static_cast<KeyOf<T>*>(batch.data) + first,
                static_cast<decltype(T::value)*>(batch.values) + first, n);
    first += n;
  }
}

// The peer that has two arrays too, if it is installed.
template <class T>
Json race_by_key(void (*sort_batch)(const Batch&), const Workload& workload, int rounds) {
  std::vector<Sorter<T>> sorters = vector_peers<T>();
  std::erase_if(sorters, [](const Sorter<T>& peer) { return peer.layout != Layout::two_arrays; });
  if (sorters.empty()) sorters = {scalar_peers<T>().front()};
  sorters.insert(sorters.begin(), {"jitsort", sort_batch, Layout::two_arrays});
  const std::vector<double> ns = time_sorters(sorters, workload, rounds);
  return {{"n", workload.max_n},
          {"jitsort_ns", ns[0]},
          {"peer", sorters[1].name},
          {"peer_ns", ns[1]},
          {"ratio", ns[1] / ns[0]}};
}

template <class T>
void add_by_key(Sweeps& sweeps) {
  sweeps.add(
      "sort_by_key", type_of<T>, Keys::random, kOperationSizes,
      [](size_t n) {
        return race_by_key<T>(sort_each_by_key<T>, {n, n}, 9);
      },
      1.5);
  const auto sort_all = [](const Batch& batch) {
    sort_by_key_segments(static_cast<KeyOf<T>*>(batch.data),
                         static_cast<decltype(T::value)*>(batch.values), batch.offsets,
                         batch.sizes.size());
  };
  sweeps.add(
      "sort_by_key_segments of 2 to n", type_of<T>, Keys::random,
      std::array<size_t, 4>{8, 16, 45, 200},
      [&](size_t n) {
        return race_by_key<T>(sort_all, {2, n}, 25);
      },
      0);
}

template <class K>
struct Record32 {
  uint64_t origin;
  K key;
  std::array<char, 24 - sizeof(K)> rest;
};

template <class K>
Json race_records(size_t n) {
  Inputs<K> in(n, Keys::random);
  std::vector<Record32<K>> work(in.size());
  const auto load = [&] {
    for (size_t i = 0; i < work.size(); ++i) work[i] = {i, in.items[i], {}};
  };
  const auto is_right = [&] {
    std::vector<bool> seen(work.size());
    for (size_t i = 0; i < work.size(); ++i) {
      if (work[i].key != in.sorted[i] || in.items.at(work[i].origin) != work[i].key ||
          seen[work[i].origin])
        return false;
      seen[work[i].origin] = true;
    }
    return true;
  };
  return in.race(
      {{"jitsort", load,
        in.on_each([&](size_t first) { sort(&work[first], n, &Record32<K>::key); }), is_right},
#ifdef PEER_X86_SIMD_SORT_VERSION
       {"x86-simd-sort", load, in.on_each([&](size_t first) {
          x86simdsort::object_qsort(&work[first], static_cast<uint32_t>(n),
                                    [](const Record32<K>& record) { return record.key; });
        }),
        is_right}
#else
       {"std::sort", load,
        in.on_each([&](size_t first) { std::sort(&work[first], &work[first] + n, KeyLess{}); }),
        is_right}
#endif
      });
}

// A comparator that branches pays for a misprediction itself, whoever calls it.
template <class T, bool kBranches>
Json race_comparator(size_t n) {
  Inputs<T> in(n, Keys::random);
  std::vector<T> work;
  const jitsort_compare_fn compare = [](const void* a, const void* b, void*) {
    const auto x = key_of(*static_cast<const T*>(a));
    const auto y = key_of(*static_cast<const T*>(b));
    if (kBranches && x < y) {
      asm volatile("");  // keeps the compiler from removing the branch
      return -1;
    }
    return int{x > y} - int{x < y};
  };
  const auto load = [&] { work = in.items; };
  const auto is_right = [&] {
    return std::memcmp(work.data(), in.sorted.data(), work.size() * sizeof(T)) == 0;
  };
  return in.race({{"jitsort", load, in.on_each([&](size_t first) {
                     jitsort_sort_with(&work[first], n, sizeof(T), compare, nullptr);
                   }),
                   is_right},
                  {"qsort_r", load, in.on_each([&](size_t first) {
                     qsort_r(&work[first], n, sizeof(T), compare, nullptr);
                   }),
                   is_right}});
}

template <class T>
void add_records(Sweeps& sweeps) {
  sweeps.add("32-byte records", type_of<T>, Keys::random, kOperationSizes, race_records<T>, 1.5);
}

template <class T>
void add_stable_sort(Sweeps& sweeps) {
  static constexpr auto kStableSort = [](T* data, size_t n) { stable_sort(data, n); };
  const auto race = [](size_t n) {
    return race_against_sorts<T>(sort_each<T, kStableSort>, Layout::key_first, n);
  };
  constexpr double kNeverBehind = 0.95;
  sweeps.add("stable_sort", type_of<T>, Keys::random, kOperationSizes, race, 1, kNeverBehind);
  sweeps.add("stable_sort of fewer than 8", type_of<T>, Keys::random,
             std::array<size_t, 6>{2, 3, 4, 5, 6, 7}, race, 0, kNeverBehind);
}

}  // namespace

void run_stable(const Plan& plan, Report& report) {
  init({.types = plan.types, .order = Order::ascending, .batches = true, .argsorts = true});
  Sweeps sweeps(plan, report);
  add_records<uint32_t>(sweeps);
  add_records<float>(sweeps);
  add_records<uint64_t>(sweeps);
  add_records<double>(sweeps);
  add_stable_sort<Kv32>(sweeps);
  add_stable_sort<Kv64>(sweeps);
  add_by_key<Kv32>(sweeps);
  add_by_key<Kv64>(sweeps);
  add_by_key<Kvf64>(sweeps);
  sweeps.add("comparator", Type::u32, Keys::random, kOperationSizes,
             race_comparator<uint32_t, false>, 1.5);
  sweeps.add("comparator", Type::kv64, Keys::random, kOperationSizes, race_comparator<Kv64, false>,
             1.5);
  sweeps.add("comparator that branches", Type::u32, Keys::random, kOperationSizes,
             race_comparator<uint32_t, true>, 1.5);
  sweeps.finish("stable sorts");
}

}  // namespace jitsort::bench
