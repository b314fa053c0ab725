// The sorters that the experiments share, and how they are measured.
#pragma once

#include "tests/bench/insertion_sorts.hpp"
#include "tests/bench/paper/experiments.hpp"
#include "tests/bench/timing.hpp"

namespace jitsort::bench {

using Sort = void (*)(Kv64* items, size_t n);

struct Variant : Sorter<Kv64> {
  Kind kind;
  std::optional<size_t> code_bytes{};
};

inline void sort_by_library(Kv64* items, size_t n) { sort(items, n); }
inline void sort_by_standard(Kv64* items, size_t n) { std::sort(items, items + n, KeyLess{}); }

struct NetworkChoice {
  std::string network;
  std::string swap;

  [[nodiscard]] std::string label() const { return network + ' ' + swap; }
  [[nodiscard]] std::string kernel(size_t n) const;
  [[nodiscard]] std::string rss_kernel(int oversampling, int block) const;  // for 17 to 512 items
  void force() const;                                                       // for 2 to 16
};

// Four networks by nine swaps.
std::vector<NetworkChoice> network_choices();

// Undoes all forcing.
std::function<void()> restore_tuned(const Setup& setup);

// For "IS Def" and its like. Both give nothing for compiled code without nm or symbols.
std::optional<size_t> insertion_bytes(const std::string& label);
std::optional<size_t> network_bytes(const NetworkChoice& choice);

// Use<kSort>::run sorts a batch with kSort as its sorter for up to 16 items.
template <template <Sort> class Use>
std::vector<Variant> small_sorters(const Setup& setup) {
  std::vector<Variant> variants;
  for (const NetworkChoice& choice : network_choices()) {
    variants.push_back({{"SN " + choice.label(), Use<sort_by_library>::run, Layout::key_first,
                         [=] { choice.force(); }},
                        Kind::network,
                        network_bytes(choice)});
  }
  variants.push_back(
      {{"IS Def", Use<insertion_def<Kv64>>::run}, Kind::insertion, insertion_bytes("IS Def")});
  variants.push_back(
      {{"IS POp", Use<insertion_pop<Kv64>>::run}, Kind::insertion, insertion_bytes("IS POp")});
  variants.push_back(
      {{"IS STL", Use<insertion_stl<Kv64>>::run}, Kind::insertion, insertion_bytes("IS STL")});
  variants.push_back(
      {{"IS AIF", Use<insertion_aif<Kv64>>::run}, Kind::insertion, insertion_bytes("IS AIF")});
  variants.push_back(
      {{kTunedName, Use<sort_by_library>::run, Layout::key_first, restore_tuned(setup)},
       Kind::tuned});
  return variants;
}

Experiment experiment_of(const std::string& id, const std::vector<Variant>& variants);

// Adds `measures` samples to each series. The variants take turns on the same fresh arrays, each
// after a warm-up. What `idle` costs on them, if it is given, is subtracted.
void measure(Experiment& experiment, const std::vector<Variant>& variants, size_t n, int measures,
             const Meter& meter, void (*idle)(const Batch&) = nullptr);

}  // namespace jitsort::bench
