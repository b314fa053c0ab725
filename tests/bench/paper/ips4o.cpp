// IPS4o by base case. examples/base_case.cpp shows the same hook.
#include "tests/bench/paper/variants.hpp"

namespace jitsort::bench {

struct WithBaseCase : KeyLess {
  Sort base_case;
};

}  // namespace jitsort::bench

namespace ips4o::detail {

inline void baseCaseSort(jitsort::bench::Kv64* begin, jitsort::bench::Kv64* end,
                         jitsort::bench::WithBaseCase less) {
  less.base_case(begin, end - begin);
}

}  // namespace ips4o::detail

#include <ips4o.hpp>

namespace jitsort::bench {
namespace {

void networks_or_insertion(Kv64* items, size_t n) {
  n <= 16 ? sort(items, n) : insertion_stl<Kv64>(items, n);
}

// Without a base case of ours, it is IPS4o as shipped.
template <int kAim, Sort kBaseCase = nullptr>
void sort_by_ips4o(Kv64* items, size_t n) {
  using Config = ips4o::Config<true, kAim>;
  if constexpr (std::is_same_v<std::integral_constant<Sort, kBaseCase>,
                               std::integral_constant<Sort, nullptr>>) {
    ips4o::sort<Config>(items, items + n, KeyLess{});
  } else {
    ips4o::sort<Config>(items, items + n, WithBaseCase{{}, kBaseCase});
  }
}

template <int kAim>
void add_variants(std::vector<Variant>& variants, const Setup& setup) {
  const std::string aim = ' ' + std::to_string(kAim);
  const auto by_library = sort_each<Kv64, sort_by_ips4o<kAim, sort_by_library>>;
  if constexpr (kAim <= 32)
    variants.push_back({{"IS" + aim, sort_each<Kv64, sort_by_ips4o<kAim>>}, Kind::insertion});
  for (const char* network : {"Best", "BN-L", "BN-R"}) {
    const NetworkChoice choice{network, "4CmS"};
    if (kAim <= 32) {
      variants.push_back({{"IS+SN " + choice.label() + aim,
                           sort_each<Kv64, sort_by_ips4o<kAim, networks_or_insertion>>,
                           Layout::key_first, [=] { choice.force(); }},
                          Kind::network});
    }
    for (const int block : {1, 2}) {
      const auto prepare = [=] {
        choice.force();
        force(choice.rss_kernel(3, block));
      };
      variants.push_back({{"SS+SN " + choice.label() + aim + "_33" + std::to_string(block),
                           by_library, Layout::key_first, prepare},
                          Kind::network});
    }
  }
  variants.push_back(
      {{kTunedName + aim, by_library, Layout::key_first, restore_tuned(setup)}, Kind::tuned});
}

}  // namespace

Experiment ips4o_base_cases(const Setup& setup) {
  std::vector<Variant> variants{
      {{"std::sort", sort_each<Kv64, sort_by_standard>}, Kind::reference}};
  add_variants<16>(variants, setup);
  add_variants<32>(variants, setup);
  add_variants<64>(variants, setup);
  Experiment experiment = experiment_of("IPS4o", variants);
  measure(experiment, variants, 1 << 18, setup.measures, setup.meter);
  return experiment;
}

}  // namespace jitsort::bench
