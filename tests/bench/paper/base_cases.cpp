// Quicksort and Register Sample Sort, by base case.
#include "tests/bench/paper/variants.hpp"

namespace jitsort::bench {
namespace {

// The median of three and Hoare's partition, as in libstdc++. Random keys need no depth guard.
template <Sort kBaseCase>
void quicksort(Kv64* items, size_t n) {
  while (n > 16) {
    std::array<uint64_t, 3> keys{items[0].key, items[n / 2].key, items[n - 1].key};
    const uint64_t pivot =
        std::max(std::min(keys[0], keys[1]), std::min(std::max(keys[0], keys[1]), keys[2]));
    Kv64* left = items;
    for (Kv64* right = items + n - 1;; std::swap(*left++, *right--)) {
      while (left->key < pivot) ++left;
      while (pivot < right->key) --right;
      if (left >= right) break;
    }
    quicksort<kBaseCase>(left, items + n - left);
    n = left - items;
  }
  kBaseCase(items, n);
}

template <Sort kBaseCase>
struct UnderQuicksort {
  static void run(const Batch& batch) { sort_each<Kv64, quicksort<kBaseCase>>(batch); }
};

void skip(Kv64*, size_t) {}

void quicksort_then_insert(Kv64* items, size_t n) {
  quicksort<skip>(items, n);
  insertion_stl<Kv64>(items, n);
}

Variant standard_sort() {
  return {{"std::sort", sort_each<Kv64, sort_by_standard>}, Kind::reference};
}

Variant rss(const std::string& name, const std::string& kernel, Kind kind = Kind::network) {
  return {{name, sort_each<Kv64, sort_by_library>, Layout::key_first, [=] { force(kernel); }},
          kind};
}

Experiment measure_256(const std::string& id, std::vector<Variant> variants, const Setup& setup) {
  variants.push_back(standard_sort());
  variants.push_back(
      {{kTunedName, sort_each<Kv64, sort_by_library>, Layout::key_first, restore_tuned(setup)},
       Kind::tuned});
  Experiment experiment = experiment_of(id, variants);
  measure(experiment, variants, 256, 2 * setup.measures, setup.meter);
  return experiment;
}

}  // namespace

Experiment quicksort_base_cases(const Setup& setup) {
  std::vector<Variant> variants = small_sorters<UnderQuicksort>(setup);
  variants.push_back({{"QSort", sort_each<Kv64, quicksort_then_insert>}, Kind::reference});
  variants.push_back(standard_sort());
  Experiment experiment = experiment_of("Quicksort", variants);
  measure(experiment, variants, 1 << 14, 2 * setup.measures, setup.meter);
  return experiment;
}

Experiment rss_parameters(const Setup& setup) {
  std::vector<Variant> variants;
  for (int oversampling = 1; oversampling <= 5; ++oversampling) {
    for (int block = 1; block <= 5; ++block) {
      variants.push_back(rss("RSS " + std::to_string(300 + 10 * oversampling + block),
                             NetworkChoice{"BN-L", "4CmS"}.rss_kernel(oversampling, block)));
    }
  }
  return measure_256("RSS parameters", variants, setup);
}

Experiment rss_base_cases(const Setup& setup) {
  std::vector<Variant> variants;
  for (const NetworkChoice& choice : network_choices())
    variants.push_back(rss("RSS 332 " + choice.label(), choice.rss_kernel(3, 2)));
  variants.push_back(
      rss("RSS 332 IS Def", "sort.kv64.asc.17-512.scalar.insertion-rss.o3.b2", Kind::insertion));
  return measure_256("RSS base cases", variants, setup);
}

}  // namespace jitsort::bench
