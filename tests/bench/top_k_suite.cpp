// The largest k of rows of floats, with their indices, beside one read of the keys and the peers.
#include <cmath>

#include "tests/bench/peer_race.hpp"

#ifdef PEER_X86_SIMD_SORT_VERSION
#include <x86simdsort.h>
#endif

namespace jitsort::bench {
namespace {

constexpr std::array<size_t, 5> kTopCounts{1, 5, 10, 32, 64};
constexpr size_t kFewestForReadTarget = 30'000;
constexpr double kMeanShareOfRead = 0.4;
constexpr double kWorstShareOfRead = 0.25;
constexpr double kLeadOverPeers = 2;

// Short rows are repeated up to the first of these, which a second-level cache holds.
constexpr size_t kBytesInCache = size_t{256} << 10;
constexpr size_t kBytesInMemory = size_t{256} << 20;

template <class Vector>
[[gnu::always_inline]] inline uint64_t or_of_vectors(const std::byte* bytes, size_t size) {
  constexpr size_t kAtOnce = 4;
  Vector sums[kAtOnce]{};
  for (size_t at = 0; at + sizeof sums <= size; at += sizeof sums) {
#pragma GCC unroll 4
    for (size_t i = 0; i < kAtOnce; ++i) {
      Vector next;
      std::memcpy(&next, bytes + at + i * sizeof next, sizeof next);
      sums[i] |= next;
    }
  }
  const Vector all = sums[0] | sums[1] | sums[2] | sums[3];
  uint64_t sum = 0;
  for (size_t lane = 0; lane < sizeof all / 8; ++lane) sum |= all[lane];
  return sum;
}

#ifdef __x86_64__
[[gnu::target("avx2")]] uint64_t read_with_avx2(const std::byte* bytes, size_t size) {
  using Vector [[gnu::vector_size(32)]] = uint64_t;
  return or_of_vectors<Vector>(bytes, size);
}
[[gnu::target("avx512f")]] uint64_t read_with_avx512(const std::byte* bytes, size_t size) {
  using Vector [[gnu::vector_size(64)]] = uint64_t;
  return or_of_vectors<Vector>(bytes, size);
}
#endif

// With the level's widest vectors, and one instruction for each.
uint64_t read_once([[maybe_unused]] const std::string& level, std::span<const std::byte> bytes) {
#ifdef __x86_64__
  if (level == "avx2") return read_with_avx2(bytes.data(), bytes.size());
  if (level == "avx512") return read_with_avx512(bytes.data(), bytes.size());
#endif
  using Vector [[gnu::vector_size(16)]] = uint64_t;
  return or_of_vectors<Vector>(bytes.data(), bytes.size());
}

// Most keys cost one comparison with the root, which is kept in a register. It takes no NaN.
template <class T>
void top_k_by_heap(const T* keys, size_t n, size_t k, std::pair<T, uint64_t>* heap,
                   uint64_t* indices) {
  const auto is_better = [](const auto& a, const auto& b) {
    return a.first > b.first || (a.first == b.first && a.second < b.second);
  };
  for (size_t i = 0; i < k; ++i) heap[i] = {keys[i], i};
  std::make_heap(heap, heap + k, is_better);
  T least = heap[0].first;
  for (size_t i = k; i < n; ++i) {
    if (keys[i] <= least) [[likely]]
      continue;
    const std::pair<T, uint64_t> item{keys[i], i};
    size_t hole = 0;
    for (size_t child = 1; child < k; hole = child, child = 2 * child + 1) {
      if (child + 1 < k && is_better(heap[child], heap[child + 1])) ++child;
      if (!is_better(item, heap[child])) break;
      heap[hole] = heap[child];
    }
    heap[hole] = item;
    least = heap[0].first;
  }
  std::sort(heap, heap + k, is_better);
  for (size_t i = 0; i < k; ++i) indices[i] = heap[i].second;
}

enum class RowKeys { random, ascending, descending, sawtooth, all_equal, mostly_minus_infinity };
constexpr std::array kRowKeysNames{"random",   "ascending", "descending",
                                   "sawtooth", "all equal", "mostly -inf"};

template <class T>
void draw_rows(std::span<T> keys, size_t n, RowKeys pattern) {
  static Random random;
  constexpr size_t kTooth = 1000;
  constexpr size_t kFiniteInRow = 20;
  const auto uniform = [] { return static_cast<T>(static_cast<int64_t>(random())); };
  for (size_t first = 0; first < keys.size(); first += n) {
    const std::span<T> row = keys.subspan(first, n);
    const size_t shift = random() % kTooth;
    for (size_t i = 0; i < n; ++i) {
      switch (pattern) {
        case RowKeys::random: row[i] = uniform(); break;
        case RowKeys::ascending: row[i] = static_cast<T>(i + shift); break;
        case RowKeys::descending: row[i] = -static_cast<T>(i + shift); break;
        case RowKeys::sawtooth: row[i] = static_cast<T>((i + shift) % kTooth); break;
        case RowKeys::all_equal: row[i] = static_cast<T>(shift); break;
        case RowKeys::mostly_minus_infinity: row[i] = -INFINITY; break;
      }
    }
    for (size_t i = 0; pattern == RowKeys::mostly_minus_infinity && i < kFiniteInRow; ++i)
      row[random() % n] = uniform();
  }
}

template <class T>
class TopKRace {
 public:
  TopKRace(const Plan& plan, size_t n, size_t bytes, RowKeys pattern)
      : plan_(plan),
        n_(n),
        rows_(std::max<size_t>(bytes / sizeof(T) / n, 1)),
        pattern_(pattern),
        memory_(rows_ * n + kLineItems),
        keys_(&memory_[-reinterpret_cast<uintptr_t>(memory_.data()) / sizeof(T) % kLineItems],
              rows_ * n),
        values_(rows_ * kTopCounts.back()),
        indices_(values_.size()) {}

  // A row for each k.
  std::vector<Json> run() {
    const bool is_large = keys_.size_bytes() > kMostForPeers;
    std::vector<Best> best(kTopCounts.size());
    for (int round = 0; round < (is_large ? kRoundsIfLarge : kRounds); ++round) {
      for (size_t i = 0; i < kTopCounts.size(); ++i) time_round(kTopCounts[i], is_large, best[i]);
    }
    std::vector<Json> table;
    for (size_t i = 0; i < kTopCounts.size(); ++i) {
      const Best& ns = best[i];
      const double peer = std::min(ns.heap, ns.simd_sort);
      table.push_back({{"type", name(type_of<T>)},
                       {"keys", kRowKeysNames[static_cast<size_t>(pattern_)]},
                       {"KiB", keys_.size_bytes() >> 10},
                       {"n", n_},
                       {"k", kTopCounts[i]},
                       {"read_ns", ns.read},
                       {"row_a_call_ns", ns.row_a_call},
                       {"one_call_ns", ns.one_call},
                       {"heap_ns", ns.heap},
                       {"peer", peer == ns.heap ? "heap" : "x86-simd-sort"},
                       {"of_read", ns.read / std::max(ns.row_a_call, ns.one_call)},
                       {"ratio", peer / std::max(ns.row_a_call, ns.one_call)}});
    }
    return table;
  }

 private:
  static constexpr size_t kLineItems = 64 / sizeof(T);
  // Beyond this the heap is far ahead of the other peers, and rows are too many to be learnt.
  static constexpr size_t kMostForPeers = size_t{2} << 20;
  static constexpr int kRounds = 9;
  static constexpr int kRoundsIfLarge = 2;

  // For one row.
  struct Best {
    double read = INFINITY;
    double row_a_call = INFINITY;
    double one_call = INFINITY;
    double heap = INFINITY;
    double simd_sort = INFINITY;
  };

  // Its code is warmed up on the last keys, and timed on new ones, which the read has just touched.
  template <class Run>
  void time(double& best, bool is_large, Run run) {
    if (!is_large) run();
    if (!is_large || !std::exchange(is_drawn_, true)) draw_rows(keys_, n_, pattern_);
    if (!is_large) read();
    best = std::min(best, nanoseconds_of(run) / static_cast<double>(rows_));
  }

  void read() { sink_ = read_once(plan_.level, std::as_bytes(keys_)); }

  void run_heap(size_t k, uint64_t* indices) {
    std::array<std::pair<T, uint64_t>, kTopCounts.back()> heap;
    for (size_t row = 0; row < rows_; ++row)
      top_k_by_heap(&keys_[row * n_], n_, k, heap.data(), indices + row * k);
  }

  void check(size_t k, bool breaks_ties_alike) {
    std::vector<uint64_t> right(rows_ * k);
    run_heap(k, right.data());
    for (size_t i = 0; i < right.size(); ++i) {
      if (values_[i] != keys_[i / k * n_ + right[i]] ||
          (breaks_ties_alike && indices_[i] != right[i]))
        throw std::logic_error("a top-k gave a wrong result");
    }
    std::ranges::fill(values_, NAN);
  }

  void time_round(size_t k, bool is_large, Best& best) {
    time(best.read, is_large, [&] { read(); });
    time(best.row_a_call, is_large, [&] {
      for (size_t row = 0; row < rows_; ++row)
        top_k_rows(&keys_[row * n_], 1, n_, k, &values_[row * k], &indices_[row * k]);
    });
    check(k, true);
    time(best.one_call, is_large,
         [&] { top_k_rows(keys_.data(), rows_, n_, k, values_.data(), indices_.data()); });
    check(k, true);
    time(best.heap, is_large, [&] { run_heap(k, indices_.data()); });
#ifdef PEER_X86_SIMD_SORT_VERSION
    if (is_large) return;
    time(best.simd_sort, is_large, [&] {
      for (size_t row = 0; row < rows_; ++row) {
        T* const keys = &keys_[row * n_];
        const std::vector<size_t> order = x86simdsort::argselect(keys, n_ - k, n_);
        uint64_t* const indices = &indices_[row * k];
        std::copy_n(&order[n_ - k], k, indices);
        std::sort(indices, indices + k, [=](size_t a, size_t b) { return keys[a] > keys[b]; });
        for (size_t i = 0; i < k; ++i) values_[row * k + i] = keys[indices[i]];
      }
    });
    check(k, false);
#endif
  }

  const Plan& plan_;
  size_t n_;
  size_t rows_;
  RowKeys pattern_;
  std::vector<T> memory_;
  std::span<T> keys_;
  std::vector<T> values_;
  std::vector<uint64_t> indices_;
  bool is_drawn_ = false;
  volatile uint64_t sink_ = 0;
};

template <class T>
void race_top_k(const Plan& plan, Report& report) {
  if (std::ranges::count(plan.types, type_of<T>) == 0) return;
  const std::string what = std::string("top-k ") + name(type_of<T>);
  init({.types = {type_of<T>}, .order = Order::descending, .argsorts = true});
  const auto race = [&](Json& table, size_t n, size_t bytes, RowKeys pattern) {
    for (Json& row : TopKRace<T>(plan, n, bytes, pattern).run()) table.push_back(std::move(row));
  };

  Json table = Json::array();
  for (const size_t n : {100, 200, 500, 1000, 3000, 10'000, 30'000, 128'000, 1'000'000, 10'000'000})
    race(table, n, kBytesInCache, RowKeys::random);
  for (const size_t n : {30'000, 1'000'000}) race(table, n, kBytesInMemory, RowKeys::random);
  report.add_table(what + ", ns a row", table);

  std::vector<double> shares;
  for (const Json& row : table) {
    if (row["n"] >= kFewestForReadTarget) shares.push_back(row["of_read"]);
  }
  report.expect_at_least(what + ", share of a read", geometric_mean(shares), kMeanShareOfRead);
  report.expect_at_least(what + ", least share of a read", std::ranges::min(shares),
                         kWorstShareOfRead);
  for (const size_t k : kTopCounts) {
    double worst = INFINITY;
    for (const Json& row : table)
      worst = row["k"] == k ? std::min<double>(worst, row["ratio"]) : worst;
    report.expect_at_least(what + ", k = " + std::to_string(k) + ", worst size", worst,
                           kLeadOverPeers);
  }

  Json patterns = Json::array();
  for (size_t pattern = 1; pattern < kRowKeysNames.size(); ++pattern) {
    for (const size_t n : {1000, 128'000}) race(patterns, n, kBytesInCache, RowKeys(pattern));
  }
  report.add_table(what + " of other keys, ns a row", patterns);
}

}  // namespace

void run_top_k(const Plan& plan, Report& report) {
  race_top_k<float>(plan, report);
  race_top_k<double>(plan, report);
}

}  // namespace jitsort::bench
