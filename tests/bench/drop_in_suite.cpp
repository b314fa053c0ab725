// Calls written for the standard library, with jitsort:: in the place of std::.
#include <deque>
#include <string>
#include <tuple>

#include "tests/bench/operation_race.hpp"

#if __has_include(<pdqsort.h>)
#include <pdqsort.h>
#define PEER_PDQSORT
#endif

namespace jitsort::bench {
namespace {

struct Edge {
  uint32_t from;
  uint32_t to;
  double weight;
};

struct Record {
  double weight;
  std::array<uint64_t, 7> payload;
};

// Clang 14 cannot compile libstdc++'s std::ranges::subrange.
template <class Place>
struct Stretch {
  Place first;
  Place last;

  [[nodiscard]] Place begin() const { return first; }
  [[nodiscard]] Place end() const { return last; }
};

struct Targets {
  double over_sort = 0;
  double over_stable_sort = 1;
};

class DropInRaces {
 public:
  explicit DropInRaces(Report& report) : report_(report) {}

  // `draw` makes an item of a random number. The peers get `less`, and jitsort gets `ours`, first
  // with iterators and then with a range.
  template <template <class...> class Container = std::vector, class Draw, class Less, class Ours>
  void race(const std::string& what, Targets targets, Draw draw, Less less, Ours ours) {
    using Items = Container<decltype(draw(0, 0))>;
    using Place = typename Items::iterator;
    const std::vector<std::pair<std::string, void (*)(Place, Place, Less, Ours)>> sorters{
        {"iterators", [](Place a, Place b, Less, Ours by) { jitsort::sort(a, b, by); }},
        {"range",
         [](Place a, Place b, Less, Ours by) {
           jitsort::sort(Stretch<Place>{a, b}, by);
         }},
        {"sort", [](Place a, Place b, Less by, Ours) { std::sort(a, b, by); }},
        {"stable_sort", [](Place a, Place b, Less by, Ours) { std::stable_sort(a, b, by); }},
#ifdef PEER_PDQSORT
        {"pdqsort", [](Place a, Place b, Less by, Ours) { pdqsort_branchless(a, b, by); }},
#endif
    };
    std::vector<Json> rows;
    for (const size_t n : kOperationSizes) {
      Items input(std::max<size_t>(1, 16'384 / n) * n);
      Json row{{"case", what}, {"n", n}};
      for (size_t round = 0; round < 7; ++round) {
        for (size_t i = 0; i < input.size(); ++i) input[i] = draw(random_(), i % n);
        Items expected = input;
        const auto on_each = [n](Items& items, const auto& sort) {
          for (Place first = items.begin(); first != items.end(); first += n)
            sort(first, first + n);
        };
        on_each(expected, [&](Place a, Place b) { std::stable_sort(a, b, less); });
        for (size_t turn = 0; turn < sorters.size(); ++turn) {
          const auto& sorter = sorters[(turn + round) % sorters.size()];
          Items items = input;
          const double ns =
              nanoseconds_of([&] {
                on_each(items, [&](Place a, Place b) { sorter.second(a, b, less, ours); });
              }) /
              static_cast<double>(items.size());
          const auto ties = [&](const auto& a, const auto& b) {
            return !less(a, b) && !less(b, a);
          };
          if (!std::ranges::equal(items, expected, ties))
            throw std::logic_error(what + ": " + sorter.first + " gave a wrong result");
          row[sorter.first] = std::min(ns, row.value(sorter.first, ns));
        }
      }
      rows.push_back(row);
    }
    summarise(what, targets, rows);
  }

  template <class Draw, class Less>
  void race(const std::string& what, Targets targets, Draw draw, Less less) {
    race(what, targets, draw, less, less);
  }

  void finish() {
    report_.add_table("speed-up of drop-in calls", summaries_);
    report_.add_table("drop-in calls, ns an item", rows_, false);
  }

 private:
  void summarise(const std::string& what, Targets targets, const std::vector<Json>& rows) {
    for (const Json& row : rows) rows_.push_back(row);
    for (const std::string form : {"iterators", "range"}) {
      Json summary{{"case", what}, {"form", form}};
      for (const auto& [peer, target] : {std::pair<std::string, double>{"sort", targets.over_sort},
                                         {"stable_sort", targets.over_stable_sort},
                                         {"pdqsort", 0}}) {
        if (!rows[0].contains(peer)) continue;
        std::vector<double> ratios;
        ratios.reserve(rows.size());
        for (const Json& row : rows) ratios.push_back(row.value(peer, 0.0) / row.value(form, 0.0));
        const double worst = std::ranges::min(ratios);
        summary.update({{"over_" + peer, geometric_mean(ratios)}, {"worst_" + peer, worst}});
        std::ostringstream label;
        label << what << ", " << form << ", over std::" << peer << ", worst size";
        if (target != 0) report_.expect_at_least(label.str(), worst, target);
      }
      summaries_.push_back(summary);
    }
  }

  Report& report_;
  Random random_;
  Json rows_ = Json::array();
  Json summaries_ = Json::array();
};

constexpr auto kNumber = [](uint64_t bits, size_t) { return static_cast<int32_t>(bits); };
constexpr auto kEdge = [](uint64_t bits, size_t) {
  return Edge{static_cast<uint32_t>(bits % 1000), static_cast<uint32_t>(bits >> 32),
              static_cast<double>(bits >> 12)};
};
constexpr auto kIsLighter = [](const auto& a, const auto& b) { return a.weight < b.weight; };
constexpr auto kRecord = [](uint64_t bits, size_t) {
  return Record{static_cast<double>(bits >> 12), {bits}};
};

[[gnu::noinline]] bool is_lighter(const Edge& a, const Edge& b) { return a.weight < b.weight; }

void race_comparators(DropInRaces& races) {
  constexpr Targets kCheap{1.5};
  constexpr auto kLess = [](const int32_t& a, const int32_t& b) { return a < b; };
  races.race("int, a < b", kCheap, kNumber, kLess);
  races.race("16 bytes, one field", kCheap, kEdge, kIsLighter);
  races.race("64 bytes, one field", kCheap, kRecord, kIsLighter);
  races.race("two fields, | and &", kCheap, kEdge, [](const Edge& a, const Edge& b) {
    return int{a.from < b.from} | (int{a.from == b.from} & int{a.to < b.to});
  });
  races.race("two fields, std::tie", {}, kEdge, [](const Edge& a, const Edge& b) {
    return std::tie(a.from, a.to) < std::tie(b.from, b.to);
  });
  races.race("function pointer", {}, kEdge, &is_lighter);
  races.race("slow, with a logarithm", {}, kEdge,
             [](const Edge& a, const Edge& b) { return std::log(a.weight) < std::log(b.weight); });
  races.race(
      "strings", {}, [](uint64_t bits, size_t) { return std::to_string(bits >> bits % 48); },
      std::less<>{});
  // The targets are for random keys.
  constexpr Targets kNone{0, 0};
  races.race(
      "int, 8 distinct", kNone,
      [](uint64_t bits, size_t) { return static_cast<int32_t>(bits % 8); }, kLess);
  races.race(
      "int, 2% out of place", kNone,
      [](uint64_t bits, size_t i) { return static_cast<int32_t>(bits % 50 == 0 ? bits >> 50 : i); },
      kLess);
}

void race_keys(DropInRaces& races) {
  races.race("int, std::greater", {}, kNumber, std::greater<>{});
  races.race("int, Order::descending", {}, kNumber, std::greater<>{}, Order::descending);
  races.race<std::deque>("deque of int", {}, kNumber, std::less<>{}, std::less<>{});
  races.race(
      "pair of int", {},
      [](uint64_t bits, size_t) { return std::pair<int, int>(bits % 1000, bits >> 32); },
      std::less<>{});
  races.race(
      "pair of float and int", {},
      [](uint64_t bits, size_t) { return std::pair<float, int>(bits % 1000, bits >> 32); },
      std::less<>{});
  races.race(
      "tuple of three int", {},
      [](uint64_t bits, size_t) {
        return std::tuple<int, int, int>(bits % 100, bits % 101, bits >> 32);
      },
      std::less<>{});
  races.race("16 bytes, member", {}, kEdge, kIsLighter, &Edge::weight);
  races.race("64 bytes, key lambda", {}, kRecord, kIsLighter,
             [](const Record& record) { return record.weight; });
}

}  // namespace

void run_drop_in(const Plan&, Report& report) {
  DropInRaces races(report);
  race_comparators(races);
  race_keys(races);
  races.finish();
}

}  // namespace jitsort::bench
