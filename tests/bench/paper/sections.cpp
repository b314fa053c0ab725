#include "tests/bench/paper/sections.hpp"

#include <array>
#include <cmath>
#include <functional>
#include <numeric>

#include "tests/bench/paper/plots.hpp"

namespace jitsort::bench {
namespace {

using Filter = std::function<bool(const Series&)>;

Filter of_kind(Kind kind) {
  return [=](const Series& series) { return series.kind == kind; };
}
Filter named(const std::string& start) {
  return [=](const Series& series) { return series.name.starts_with(start); };
}

bool branches(const Series& series) {
  return std::ranges::any_of(std::array{"ISwp", "Tie", "JXhg"},
                             [&](const char* swap) { return series.name.ends_with(swap); });
}

// At size n, or with 0 at the experiment's only size.
const Series& fastest(const Experiment& experiment, const Filter& filter, size_t n = 0) {
  return *std::ranges::min_element(experiment.series, {}, [&](const Series& series) {
    return std::pair(!filter(series), n == 0 ? series.median() : series.median(n));
  });
}

std::string verdict(double figure, double low, double high) {
  return figure < low ? "disagrees: less here" : figure > high ? "disagrees: more here" : "agrees";
}

// The paper gives one number, which a fifth either way still bears out.
Claim factor_claim(const std::string& what, double paper, double here,
                   const std::string& detail = "") {
  return {what, fixed(paper, 2) + 'x', fixed(here, 2) + 'x' + detail,
          verdict(here, 0.8 * paper, 1.2 * paper)};
}

double percent_saved(const Series& ours, const Series& other) {
  return 100 * (1 - ours.median() / other.median());
}

Claim saving_claim(const std::string& what, double low, double high, const Series& ours,
                   const Series& other) {
  const double saved = percent_saved(ours, other);
  return {what, fixed(low, 0) + "% to " + fixed(high, 0) + '%',
          fixed(saved, 1) + "% (" + ours.name + ')', verdict(std::round(saved), low, high)};
}

// Medians within 2% of each other are a tie.
Claim tuned_saving(const std::string& what, const Experiment& experiment, const Series& other) {
  const Series& tuned = fastest(experiment, of_kind(Kind::tuned));
  const double lead = percent_saved(tuned, fastest(experiment, of_kind(Kind::network)));
  return {what, "", fixed(percent_saved(tuned, other), 1) + '%',
          lead > 2    ? "beats the best scalar variant"
          : lead < -2 ? "LOSES to the best scalar variant by " + fixed(-lead, 1) + '%'
                      : "ties with the best scalar variant"};
}

// Subtracting the copies can leave next to nothing of the shortest sorts.
double cost_of(const Series& series, size_t n) { return std::max(series.median(n), 1.0); }

Section describe_small_arrays(Section section, const Experiment& experiment, double paper_factor,
                              const std::string& unit) {
  const std::vector<Series>& all = experiment.series;
  const Filter in_paper = [](const Series& series) { return series.kind != Kind::tuned; };
  Table by_size{
      {"items"}, {"fastest network over fastest insertion sort"}, {"tuner's pick over the same"}};
  std::array<double, 2> means{};
  std::vector<double> slowdowns(all.size(), 1);
  const double sizes = 15;
  for (size_t n = 2; n <= 16; ++n) {
    const auto best = [&](const Filter& filter) {
      return cost_of(fastest(experiment, filter, n), n);
    };
    by_size[0].push_back(std::to_string(n));
    for (size_t row = 0; row < 2; ++row) {
      const double factor =
          best(of_kind(Kind::insertion)) / best(of_kind(row == 0 ? Kind::network : Kind::tuned));
      by_size[row + 1].push_back(fixed(factor, 1));
      means[row] += factor / sizes;
    }
    for (size_t i = 0; i < all.size(); ++i)
      slowdowns[i] *= std::pow(cost_of(all[i], n) / best(in_paper), 1 / sizes);
  }

  std::vector<size_t> order(all.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {}, [&](size_t i) { return slowdowns[i]; });
  Table ranking{{"rank", "variant", "slowdown, geometric mean", "code for 2 to 16 items, bytes"}};
  std::vector<Series> networks;
  for (const size_t i : order) {
    ranking.push_back({std::to_string(ranking.size()), all[i].name, fixed(slowdowns[i], 2),
                       all[i].code_bytes ? std::to_string(*all[i].code_bytes) : ""});
    if (all[i].kind == Kind::network) networks.push_back(all[i]);
  }
  const auto first_of = [&](const Filter& filter) {
    return all[*std::ranges::find_if(order, [&](size_t i) { return filter(all[i]); })];
  };
  const auto slowdown_of = [&](const Filter& filter) {
    return slowdowns[*std::ranges::find_if(order, [&](size_t i) { return filter(all[i]); })];
  };
  const double lag = slowdown_of(of_kind(Kind::tuned)) / slowdown_of(in_paper);
  const auto first_branching = std::ranges::find_if(networks, branches);
  const bool are_apart = std::all_of(first_branching, networks.end(), branches);

  section.claims = {factor_claim("fastest network over fastest insertion sort, mean of the sizes",
                                 paper_factor, means[0]),
                    {"swaps without a branch all rank above ISwp, TCOp, Tie and JXhg", "yes",
                     are_apart ? "yes"
                               : "no: " + first_branching->name + " is network " +
                                     std::to_string(first_branching - networks.begin() + 1),
                     are_apart ? "agrees" : "disagrees"},
                    {"the best network's swap", "4Cm or 4CmS", networks[0].name,
                     networks[0].name.find("4Cm") != std::string::npos ? "agrees" : "disagrees"},
                    {"tuner's pick, vectors allowed, over fastest insertion sort", "",
                     fixed(means[1], 2) + 'x', ""},
                    {"time of the tuner's pick over that of the best variant", "",
                     fixed(lag, 2) + 'x', lag <= 1.05 ? "within 5%" : "more than 5% behind"}};
  section.figures = {
      line_plot("The best of each kind, by size",
                {networks[0], first_of(of_kind(Kind::insertion)), first_of(named("SN Best ISwp")),
                 first_of(of_kind(Kind::tuned)), first_of(named("SN BN-R"))},
                unit),
      box_plot("Arrays of 8 items", all, 8, unit)};
  section.tables = {by_size, ranking};
  return section;
}

}  // namespace

Section describe_one_array_repeat(const Experiment& experiment, const std::string& unit) {
  return describe_small_arrays(
      {"1. OneArrayRepeat",
       "One array of 2 to 16 items is filled with fresh keys, sorted and read out, over and over. "
       "The same loop without the sort is subtracted. SN is a sorting network with its swap, and "
       "IS an insertion sort. Networks are called through the library; insertion sorts are "
       "inlined."},
      experiment, 2.72, unit);
}

Section describe_array_in_row(const Experiment& experiment, size_t bytes, const std::string& unit) {
  return describe_small_arrays(
      {"2. ArrayInRow", "Arrays lie side by side in a buffer of " + std::to_string(bytes >> 20) +
                            " MiB, which is written and then sorted from start to end. The "
                            "variants take turns on its stretches."},
      experiment, 2.26, unit);
}

Section describe_quicksort(const Experiment& experiment, const std::string& unit) {
  const Series& network = fastest(experiment, of_kind(Kind::network));
  const Series& standard = fastest(experiment, named("std::sort"));
  return {"3. Quicksort of 2¹⁴ items",
          "A median-of-three Quicksort hands each piece of up to 16 items to the base case at "
          "once. QSort leaves them for one insertion sort at the end, as std::sort does.",
          {saving_claim("time that the best network saves on std::sort", 7, 13, network, standard),
           saving_claim("the same on the best insertion sort (the paper's Intel and ARM machines)",
                        4, 7, network, fastest(experiment, of_kind(Kind::insertion))),
           tuned_saving("time that the tuner's pick, vectors allowed, saves on std::sort",
                        experiment, standard)},
          {box_plot("Quicksort by base case", experiment.series, 1 << 14, unit)}};
}

Section describe_rss(const Experiment& parameters, const Experiment& base_cases,
                     const std::string& unit) {
  const auto over_standard = [&](Kind kind) {
    return fastest(base_cases, named("std::sort")).median() /
           fastest(base_cases, of_kind(kind)).median();
  };
  const std::string best = fastest(parameters, of_kind(Kind::network)).name;
  const char oversampling = best[best.size() - 2];
  const double factor = over_standard(Kind::network);
  return {"4. Register Sample Sort of 256 items",
          "RSS 3yz has three splitters, oversampling factor y and block size z. IS Def is the "
          "textbook insertion sort.",
          {{"best RSS 332 over std::sort", "up to 1.4x",
            fixed(factor, 2) + "x (" + fastest(base_cases, of_kind(Kind::network)).name + ')',
            verdict(factor, 1, 1.4)},
           saving_claim("time saved on RSS 332 down to insertion sort", 10, 20,
                        fastest(base_cases, of_kind(Kind::network)),
                        fastest(base_cases, of_kind(Kind::insertion))),
           {"the best oversampling factor", "3 or 4", oversampling + (" (" + best + ')'),
            verdict(oversampling - '0', 3, 4)},
           {"tuner's pick, vectors allowed, over std::sort", "",
            fixed(over_standard(Kind::tuned), 2) + 'x', ""}},
          {box_plot("By oversampling factor and block size, down to BN-L 4CmS", parameters.series,
                    256, unit),
           box_plot("By base case", base_cases.series, 256, unit)}};
}

Section describe_ips4o(const Experiment& experiment, const std::string& unit) {
  const Series& insertion = fastest(experiment, of_kind(Kind::insertion));
  const Series& standard = fastest(experiment, named("std::sort"));
  // It is so much slower that it would squeeze the other boxes together.
  std::vector<Series> plotted = experiment.series;
  std::erase_if(plotted, of_kind(Kind::reference));
  return {
      "5. IPS⁴o on 2¹⁸ items",
      "IS is IPS⁴o as shipped. IS+SN uses networks up to 16 items and insertion sort above; SS+SN "
      "uses RSS above. 16, 32 and 64 are the base-case sizes that IPS⁴o aims for.",
      {saving_claim("time that the best variant with networks saves on the best insertion sort", -1,
                    7, fastest(experiment, of_kind(Kind::network)), insertion),
       factor_claim("IPS⁴o as shipped over std::sort", 2.3,
                    standard.median() / fastest(experiment, named("IS 16")).median()),
       tuned_saving("time that the tuner's pick, vectors allowed, saves on the best insertion sort",
                    experiment, insertion)},
      {box_plot("IPS⁴o by base case", plotted, 1 << 18, unit)}};
}

}  // namespace jitsort::bench
