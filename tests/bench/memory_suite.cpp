// Calls for many arrays, on far more data than the caches hold.
#include <cstring>

#include "tests/bench/peer_race.hpp"

namespace jitsort::bench {
namespace {

// In place and far from any cache, as a fraction of the speed at which the same bytes are copied.
Json rows_from_memory(size_t n) {
  constexpr size_t kItems = size_t{1} << 28;
  std::vector<uint32_t> input(kItems / n * n);
  std::vector<uint32_t> data(input.size());
  std::minstd_rand random;
  for (uint32_t& key : input) key = static_cast<uint32_t>(random());
  double copy_ns = std::numeric_limits<double>::infinity();
  double sort_ns = copy_ns;
  for (int round = 0; round < 2; ++round) {
    copy_ns = std::min(
        copy_ns, nanoseconds_of([&] { std::memcpy(data.data(), input.data(), 4 * data.size()); }));
    sort_ns = std::min(sort_ns, nanoseconds_of([&] { sort_rows(data, n); }));
  }
  const std::vector<uint32_t> sizes(data.size() / n, static_cast<uint32_t>(n));
  if (!is_sorted_copy<uint32_t>(data, input, sizes))
    throw std::logic_error("sort_rows gave a wrong result");
  const double bytes = 4.0 * static_cast<double>(data.size());
  return {{"n", n},
          {"memcpy_gb_s", bytes / copy_ns},
          {"sort_rows_gb_s", bytes / sort_ns},
          {"fraction", copy_ns / sort_ns}};
}

// Against the vector peers and our own loop. The scalar peers would take minutes.
template <class T>
Json segments_from_memory(size_t longest) {
  constexpr size_t kBytes = 200'000'000;
  std::vector<uint32_t> sizes;
  Random random;
  for (size_t items = 0; items < kBytes / sizeof(T); items += sizes.back())
    sizes.push_back(2 + random() % (longest - 1));
  std::vector<Sorter<T>> sorters{our_segments<T>(), our_sorter<T>()};
  std::ranges::copy(vector_peers<T>(), std::back_inserter(sorters));
  const std::vector<double> ns = time_sorters(sorters, {2, longest, Keys::random, false, sizes}, 3);
  const auto fastest = std::min_element(ns.begin() + 2, ns.end());
  return {{"type", name(type_of<T>)},
          {"longest", longest},
          {"jitsort_ns", ns[0]},
          {"ratio", fastest != ns.end() ? Json(*fastest / ns[0]) : Json()},
          {"over_sort_loop", ns[1] / ns[0]}};
}

void race_rows_from_memory(Report& report) {
  Json streams = Json::array();
  double least = std::numeric_limits<double>::infinity();
  for (const size_t n : {2, 3, 7, 12, 16}) {
    streams.push_back(rows_from_memory(n));
    least = std::min(least, streams.back()["fraction"].get<double>());
  }
  report.add_table("1 GiB of u32 rows", streams);
  report.expect_at_least("u32 rows from memory, fraction of memcpy", least, 0.5);
}

void race_segments_from_memory(Report& report) {
  Json streams = Json::array();
  std::vector<double> ratios, over_loop;
  for (const size_t longest : {8, 32, 64, 200, 300}) {
    streams.push_back(segments_from_memory<uint32_t>(longest));
    over_loop.push_back(streams.back()["over_sort_loop"]);
    if (const Json& ratio = streams.back()["ratio"]; !ratio.is_null()) ratios.push_back(ratio);
  }
  report.add_table("200 MB of u32 segments", streams);
  report.expect_at_least("segments from memory, worst over a loop", std::ranges::min(over_loop), 1);
  if (ratios.empty()) return;
  expect_ratio(report, "segments from memory", geometric_mean(ratios), 1.8);
  expect_ratio(report, "segments from memory, worst", std::ranges::min(ratios), 1.2);
}

// Arrays of u32 keys with a second array beside them, for values or for results.
struct TwoArrays {
  std::vector<uint32_t> keys;
  std::vector<uint32_t> other;
  std::vector<uint32_t> offsets{0};

  TwoArrays(size_t shortest, size_t longest) {
    constexpr size_t kItems = 25'000'000;
    std::minstd_rand random;
    while (offsets.back() < kItems)
      offsets.push_back(offsets.back() + shortest + random() % (longest - shortest + 1));
    keys.resize(offsets.back());
    std::ranges::generate(keys, random);
    other.resize(keys.size());
    std::iota(other.begin(), other.end(), 0);
  }

  [[nodiscard]] size_t count() const { return offsets.size() - 1; }
  [[nodiscard]] size_t length(size_t i) const { return offsets[i + 1] - offsets[i]; }
  uint32_t* keys_of(size_t i) { return &keys[offsets[i]]; }
  uint32_t* other_of(size_t i) { return &other[offsets[i]]; }
};

struct BatchCall {
  const char* name;
  bool takes_segments;
  void (*all)(TwoArrays&);
  void (*one)(TwoArrays&, size_t index);
};

constexpr auto kSortOne = [](TwoArrays& a, size_t i) { sort(a.keys_of(i), a.length(i)); };
constexpr auto kArgsortOne = [](TwoArrays& a, size_t i) {
  argsort(a.keys_of(i), a.length(i), a.other_of(i));
};
constexpr auto kSortOneByKey = [](TwoArrays& a, size_t i) {
  sort_by_key(a.keys_of(i), a.other_of(i), a.length(i));
};

constexpr std::array<BatchCall, 7> kBatchCalls{{
    {"sort_rows", false, [](TwoArrays& a) { sort_rows(a.keys, a.length(0)); }, kSortOne},
    {"sort_columns", false,
     [](TwoArrays& a) { sort_columns(a.keys.data(), a.length(0), a.count()); },
     [](TwoArrays& a, size_t column) {
       std::array<uint32_t, 256> copy;
       for (size_t row = 0; row < a.length(0); ++row) copy[row] = a.keys[row * a.count() + column];
       sort(copy.data(), a.length(0));
       for (size_t row = 0; row < a.length(0); ++row) a.keys[row * a.count() + column] = copy[row];
     }},
    {"argsort_rows", false,
     [](TwoArrays& a) { argsort_rows(a.keys.data(), a.count(), a.length(0), a.other.data()); },
     kArgsortOne},
    {"sort_by_key_rows", false,
     [](TwoArrays& a) { sort_by_key_rows(a.keys.data(), a.other.data(), a.count(), a.length(0)); },
     kSortOneByKey},
    {"median_rows", false,
     [](TwoArrays& a) { median_rows(a.keys.data(), a.count(), a.length(0), a.other.data()); },
     [](TwoArrays& a, size_t row) {
       std::array<uint32_t, 256> copy;
       const size_t n = a.length(row);
       std::copy_n(a.keys_of(row), n, copy.data());
       select(copy.data(), n, (n - 1) / 2);
       a.other[row] = copy[(n - 1) / 2];
     }},
    {"argsort_segments", true,
     [](TwoArrays& a) {
       argsort_segments(a.keys.data(), a.offsets.data(), a.count(), a.other.data());
     },
     kArgsortOne},
    {"sort_by_key_segments", true,
     [](TwoArrays& a) {
       sort_by_key_segments(a.keys.data(), a.other.data(), a.offsets.data(), a.count());
     },
     kSortOneByKey},
}};

// Against a loop over our own call for one array, whose results it must repeat.
Json race_loop(const BatchCall& call, size_t longest) {
  const TwoArrays input(call.takes_segments ? 2 : longest, longest);
  std::array<TwoArrays, 2> work{input, input};
  std::array<double, 2> ns{};
  ns.fill(std::numeric_limits<double>::infinity());
  for (size_t turn = 0; turn < 4; ++turn) {
    const size_t side = (turn + turn / 2) % 2;  // each gets to go first
    TwoArrays& arrays = work[side] = input;
    ns[side] = std::min(ns[side], nanoseconds_of([&] {
                          if (side == 0) return call.all(arrays);
                          for (size_t i = 0; i < arrays.count(); ++i) call.one(arrays, i);
                        }));
  }
  if (work[0].keys != work[1].keys || work[0].other != work[1].other)
    throw std::logic_error(std::string(call.name) + " gave a wrong result");
  return {{"call", call.name},
          {"longest", longest},
          {"jitsort_ns", ns[0] / static_cast<double>(input.count())},
          {"over_loop", ns[1] / ns[0]}};
}

}  // namespace

void run_memory(const Plan&, Report& report) {
  init({.types = {Type::u32}, .order = Order::ascending, .batches = true, .argsorts = true});
  race_segments_from_memory(report);
  race_rows_from_memory(report);
  Json rows = Json::array();
  for (const BatchCall& call : kBatchCalls) {
    for (const size_t longest : {8, 32, 64, 200}) rows.push_back(race_loop(call, longest));
  }
  report.add_table("other calls on 25 million u32", rows);
}

}  // namespace jitsort::bench
