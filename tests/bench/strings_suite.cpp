// jitsort::sort of real strings and of wide keys, against std::sort and StringZilla.
#include <filesystem>
#include <fstream>
#include <iterator>
#include <map>

#include "tests/bench/operation_race.hpp"

#ifdef PEER_STRINGZILLA_VERSION
#include <stringzilla/stringzilla.h>
#endif

namespace jitsort::bench {
namespace {

using Strings = std::vector<std::string>;

constexpr std::array<size_t, 5> kStringCounts{1000, 10'000, 100'000, 1'000'000, 10'000'000};

Strings dictionary_words() {
  std::ifstream file("/usr/share/dict/words");
  Strings words{std::istream_iterator<std::string>(file), {}};
  if (words.empty())
    throw std::runtime_error("/usr/share/dict/words is missing: install wamerican");
  return words;
}

Strings installed_paths() {
  namespace fs = std::filesystem;
  Strings paths;
  for (const auto& entry :
       fs::recursive_directory_iterator("/usr", fs::directory_options::skip_permission_denied))
    paths.push_back(entry.path().string());
  return paths;
}

// StringZilla gives an order. The items are then moved as a user would.
template <class Item>
void sort_by_stringzilla([[maybe_unused]] std::vector<Item>& items) {
#ifdef PEER_STRINGZILLA_VERSION
  sz_sequence_t sequence{};
  sequence.handle = items.data();
  sequence.count = items.size();
  sequence.get_start = [](const void* all, sz_size_t i) {
    return static_cast<const Item*>(all)[i].data();
  };
  sequence.get_length = [](const void* all, sz_size_t i) -> sz_size_t {
    return static_cast<const Item*>(all)[i].size();
  };
  std::vector<sz_sorted_idx_t> order(items.size());
  sz_sequence_argsort(&sequence, nullptr, order.data(), 0, sz_false_k);
  std::vector<Item> moved;
  moved.reserve(items.size());
  for (const size_t i : order) moved.push_back(std::move(items[i]));
  items.swap(moved);
#endif
}

class StringRaces {
 public:
  explicit StringRaces(Report& report) : report_(report) {}

  // Short arrays come as many different ones, so that no branch predictor learns them.
  template <class Item, class Draw>
  void race(const std::string& what, Draw draw) {
    using Items = std::vector<Item>;
    std::vector<std::pair<std::string, void (*)(Items&)>> sorters{
        {"std::sort", [](Items& items) { std::sort(items.begin(), items.end()); }},
        {"jitsort", [](Items& items) { jitsort::sort(items.begin(), items.end()); }}};
    constexpr bool kIsText = std::is_convertible_v<Item, std::string_view>;
#ifdef PEER_STRINGZILLA_VERSION
    if constexpr (kIsText) sorters.emplace_back("StringZilla", sort_by_stringzilla<Item>);
#endif
    for (const size_t n : kStringCounts) {
      using Owned = std::vector<decltype(draw(n))>;
      std::vector<Owned> inputs(std::max<size_t>(100'000 / n, 1));
      for (Owned& input : inputs)
        std::generate_n(std::back_inserter(input), n, [&] { return draw(n); });
      Json row{{"items", what}, {"n", n}};
      std::vector<Items> first_result;
      for (size_t turn = 0; turn < sorters.size() * (n < 1'000'000    ? 7
                                                     : n == 1'000'000 ? 3
                                                                      : 1);
           ++turn) {
        const auto& sorter = sorters[turn % sorters.size()];
        std::vector<Items> arrays;
        arrays.reserve(inputs.size());
        for (const Owned& input : inputs) arrays.emplace_back(input.begin(), input.end());
        const double ns = nanoseconds_of([&] { std::ranges::for_each(arrays, sorter.second); }) /
                          static_cast<double>(n * arrays.size());
        row[sorter.first] = std::min(ns, row.value(sorter.first, ns));
        if (turn == 0) {
          first_result = std::move(arrays);
        } else if (arrays != first_result) {
          throw std::logic_error(what + ": " + sorter.first + " gave a wrong result");
        }
      }
      for (const std::string peer : {"std::sort", "StringZilla"}) {
        const double ratio = row.value(peer, 0.0) / row.value("jitsort", 0.0);
        if (!row.contains(peer)) row[peer] = "not run";
        row["over " + peer] = ratio;
        if (kIsText && ratio != 0) ratios_[peer].push_back(ratio);
      }
      rows_.push_back(row);
    }
  }

  void finish() {
    report_.add_table("strings and wide keys, ns an item", rows_);
    report_.expect_at_least("strings over std::sort", geometric_mean(ratios_["std::sort"]), 4);
    if (ratios_.contains("StringZilla"))
      report_.expect_at_least("strings over StringZilla, worst",
                              std::ranges::min(ratios_["StringZilla"]), 1);
  }

 private:
  Report& report_;
  Json rows_ = Json::array();
  std::map<std::string, std::vector<double>> ratios_;
};

}  // namespace

void run_strings(const Plan&, Report& report) {
  const Strings words = dictionary_words();
  const Strings paths = installed_paths();
  Random random;
  const auto word = [&](size_t) { return words[random() % words.size()]; };
  const auto two_words = [&](size_t n) { return word(n) + ' ' + word(n); };
  // Where there are too few files, they are copied into the folders of several users.
  const auto path = [&](size_t n) {
    const std::string& file = paths[random() % paths.size()];
    return n <= paths.size()
               ? file
               : "/home/" + words[random() % (2 * n / paths.size()) * 31 % words.size()] + file;
  };
  // One of 4,096, of which the k-th is about k times as rare as the first.
  const auto name = [&](size_t) {
    const size_t octave = size_t{1} << random() % 12;
    return words[(octave + random() % octave) * 7919 % words.size()];
  };

  StringRaces races(report);
  const auto race_text = [&](const std::string& what,
                             const std::function<std::string(size_t)>& draw) {
    races.race<std::string>(what + ", string", draw);
    races.race<std::string_view>(what + ", string_view", draw);
  };
  race_text("words", word);
  race_text("two words", two_words);
  race_text("paths", path);
  race_text("names", name);
  using Wide = std::tuple<int64_t, int64_t, double>;
  races.race<Wide>("three numbers",
                   [&](size_t) { return Wide(random() % 100, random() % 1000, random()); });
  using Mixed = std::pair<std::string, int>;
  races.race<Mixed>("name and int", [&](size_t n) { return Mixed(name(n), random()); });
  races.finish();
}

}  // namespace jitsort::bench
