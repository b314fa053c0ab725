// Races of calls that are not plain sorts, and so bring their own outputs and checks.
#pragma once

#include "tests/bench/peer_race.hpp"

namespace jitsort::bench {

inline constexpr std::array<size_t, 17> kOperationSizes{
    8, 12, 16, 25, 32, 50, 64, 100, 128, 256, 500, 1024, 2000, 5000, 16'384, 40'000, 100'000};

struct Contestant {
  std::string name;
  std::function<void()> load;  // takes the round's input; not timed
  std::function<void()> run;
  std::function<bool()> is_right;
  std::function<void()> overhead{};  // a part of `run` whose time does not count
};

// Each round draws a fresh input. The first contestant is jitsort, and the fastest other its peer.
inline Json race_calls(const std::function<void()>& draw,
                       const std::vector<Contestant>& contestants, size_t n, size_t arrays) {
  std::vector<double> ns(contestants.size(), std::numeric_limits<double>::infinity());
  std::vector<double> overhead_ns = ns;
  const int rounds = n <= kOperationSizes.back() ? 9 : 2;
  for (int round = 0; round < rounds; ++round) {
    draw();
    for (size_t turn = 0; turn < contestants.size(); ++turn) {
      const size_t i = (turn + round) % contestants.size();  // each gets to go first
      contestants[i].load();
      ns[i] = std::min(ns[i], nanoseconds_of(contestants[i].run) / static_cast<double>(arrays));
      if (!contestants[i].is_right())
        throw std::logic_error(contestants[i].name + " gave a wrong result");
      if (contestants[i].overhead)
        overhead_ns[i] = std::min(
            overhead_ns[i], nanoseconds_of(contestants[i].overhead) / static_cast<double>(arrays));
    }
  }
  for (size_t i = 0; i < ns.size(); ++i) ns[i] -= contestants[i].overhead ? overhead_ns[i] : 0;
  const size_t peer = std::min_element(ns.begin() + 1, ns.end()) - ns.begin();
  return {{"n", n},
          {"jitsort_ns", ns[0]},
          {"peer", contestants[peer].name},
          {"peer_ns", ns[peer]},
          {"ratio", ns[peer] / ns[0]}};
}

// Arrays of n side by side, as in the other suites.
template <class T>
class Inputs {
 public:
  Inputs(size_t length, Keys keys)
      : n(length), sizes_(draw_sizes({n, n}, sizeof(T), random())), keys_(keys) {}

  [[nodiscard]] size_t arrays() const { return sizes_.size(); }
  [[nodiscard]] size_t size() const { return n * arrays(); }

  // Calls action(first) with the start of each array.
  template <class Action>
  [[nodiscard]] std::function<void()> on_each(Action action) const {
    return [action, n = n, end = size()] {
      for (size_t first = 0; first < end; first += n) action(first);
    };
  }
  template <class Check>
  [[nodiscard]] std::function<bool()> for_all(Check check) const {
    return [check, this] {
      size_t first = 0;
      while (first < size() && check(first)) first += n;
      return first == size();
    };
  }

  Json race(const std::vector<Contestant>& contestants) {
    return race_calls(
        [&] {
          items = draw_items<T>(sizes_, keys_, random());
          sorted = items;
          on_each([&](size_t first) {
            std::stable_sort(&sorted[first], &sorted[first] + n, KeyLess{});
          })();
        },
        contestants, n, arrays());
  }

  const size_t n;
  std::vector<T> items;
  std::vector<T> sorted;  // each array, stably

 private:
  static Random& random() {
    static Random engine;
    return engine;
  }

  std::vector<uint32_t> sizes_;
  Keys keys_;
};

// Gathers one row for each operation, type and pattern.
class Sweeps {
 public:
  explicit Sweeps(const Plan& plan, Report& report) : plan_(plan), report_(report) {}

  // If the plan has the type and the pattern.
  void add(const std::string& operation, Type type, Keys keys, std::span<const size_t> sizes,
           const std::function<Json(size_t n)>& race, double mean_target, double worst_target = 0) {
    if (std::ranges::count(plan_.types, type) == 0 || std::ranges::count(plan_.patterns, keys) == 0)
      return;
    run(operation, type, kKeysNames[static_cast<size_t>(keys)], sizes, race, mean_target,
        worst_target);
  }

  // Targets of 0 do not apply.
  void run(const std::string& operation, Type type, std::string_view keys,
           std::span<const size_t> sizes, const std::function<Json(size_t n)>& race,
           double mean_target, double worst_target) {
    const Json label{{"operation", operation}, {"type", name(type)}, {"keys", keys}};
    std::vector<double> ratios;
    for (const size_t n : sizes) {
      rows_.push_back(label);
      rows_.back().update(race(n));
      ratios.push_back(rows_.back()["ratio"]);
    }
    const auto worst = std::ranges::min_element(ratios);
    summaries_.push_back(label);
    summaries_.back().update({{"all", geometric_mean(ratios)},
                              {"worst", *worst},
                              {"at_n", sizes[worst - ratios.begin()]}});
    if (plan_.level != "avx512" && plan_.level != "avx2") return;
    const std::string what = operation + ' ' + name(type) + ' ' + label["keys"].get<std::string>();
    if (mean_target != 0) expect_ratio(report_, what, geometric_mean(ratios), mean_target);
    if (worst_target != 0) expect_ratio(report_, what + ", worst size", *worst, worst_target);
  }

  void finish(const std::string& title) {
    report_.add_table("speed-up of " + title, summaries_);
    report_.add_table(title, rows_, rows_.size() <= 120);
  }

 private:
  const Plan& plan_;
  Report& report_;
  Json rows_ = Json::array();
  Json summaries_ = Json::array();
};

}  // namespace jitsort::bench
