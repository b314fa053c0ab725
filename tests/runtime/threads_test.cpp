// Opt-in threads. ./run test also runs these under ThreadSanitizer.
#include <atomic>
#include <cmath>
#include <numeric>
#include <thread>

#include "tests/runtime/api_fixture.hpp"
#include "tests/support/process.hpp"
#include "tests/support/table_reference.hpp"

namespace jitsort::test {
namespace {

class Threaded : public Api {
 protected:
  // One thread for each worker, as a caller's own pool would give.
  jitsort_threads own_executor(size_t count) {
    return {sizeof(jitsort_threads), count,
            [](size_t workers, jitsort_task_fn work, void* context, void* self) {
              static_cast<Threaded*>(self)->most_workers =
                  std::max(static_cast<Threaded*>(self)->most_workers, workers);
              std::vector<std::jthread> pool;
              for (size_t i = 0; i < workers; ++i) pool.emplace_back(work, context, i);
            },
            this};
  }

  static constexpr jitsort_threads kThree{sizeof(jitsort_threads), 3, nullptr, nullptr};
  size_t most_workers = 0;
};

TEST_F(Threaded, RacingFirstCallsAndAnInitAllSort) {
  std::vector<std::jthread> threads;
  threads.emplace_back([] { init({.types = {Type::u64}, .retune = true}); });
  for (int i = 0; i < 3; ++i) {
    threads.emplace_back([] {
      for (size_t n = 2; n < 2000; n += 1 + n / 4) EXPECT_TRUE(sorts(Type::u64, n));
    });
  }
}

TEST_F(Threaded, TablesSortAsOnOneThread) {
  constexpr size_t kRows = 70'000;
  for (const uint64_t seed : {1, 2, 3}) {
    const TableCase input(kRows, 3, seed);
    const auto results_with = [&](const jitsort_threads* threads) {
      std::vector<uint32_t> out(3 * kRows + 100);
      size_t count = 0;
      const jitsort_table* const table = input.table();
      EXPECT_EQ(jitsort_table_argsort(table, kRows, out.data(), JITSORT_U32, threads) +
                    jitsort_table_argsort_each(table, 70, &out[kRows], JITSORT_U32, threads) +
                    jitsort_table_unique(table, nullptr, &out[2 * kRows], nullptr, JITSORT_U32,
                                         &count, threads) +
                    jitsort_table_argsort(table, 100, &out[3 * kRows], JITSORT_U32, threads),
                JITSORT_OK);
      return out;
    };
    const jitsort_threads pool = own_executor(3);
    EXPECT_TRUE(results_with(seed == 1 ? &kThree : &pool) == results_with(nullptr)) << seed;
  }
  EXPECT_EQ(most_workers, 2U);
}

TEST_F(Threaded, ASortNeverWaitsForAnotherThreadsTuning) {
  std::vector<uint64_t> keys(100);
  for (const char* mode : {"on", "eager"}) {
    forget_choices();
    const auto sort_on_another_thread = [&](Type, size_t done, size_t) {
      if (done != 1) return;
      // This callback holds the lock until the thread has sorted far more than earns a tuning.
      const std::jthread other([&] {
        for (int i = 0; i < 150'000; ++i) sort(keys);
        EXPECT_TRUE(sorts(Type::u64, 100));
      });
    };
    init({.types = {Type::u16},
          .order = Order::ascending,
          .effort = Effort::estimate,
          .progress = sort_on_another_thread,
          .autotune = mode});
    EXPECT_STREQ(choice(Type::u64, 100).origin, "starter");
  }
}

TEST_F(Threaded, AStarterThatBeginsWhileTheLockIsBusyIsStillReported) {
  const ScratchFolder folder;
  const auto sort_on_another_thread = [&](Type, size_t done, size_t) {
    if (done == 1) std::thread([] { EXPECT_TRUE(sorts(Type::f64, 3)); }).join();
  };
  init({.types = {Type::u16},
        .order = Order::ascending,
        .effort = Effort::estimate,
        .progress = sort_on_another_thread,
        .dump_folder = folder.path(""),
        .autotune = "off"});
  EXPECT_TRUE(std::filesystem::exists(folder.path("sort.f64.asc.3.scalar.network.Best.4Cm.asm")));
}

TEST_F(Threaded, ThreadsShareStartersAndTheStepsOfATuning) {
  configure({.autotune = "on"});
  std::vector<std::jthread> threads(3);
  for (std::jthread& thread : threads) {
    thread = std::jthread([] {
      for (size_t n = 2; n < 2000; n += 1 + n / 4) EXPECT_TRUE(sorts(Type::kvf64, n));
      std::vector<uint64_t> keys(1000);
      for (int round = 0; round < 2000; ++round) {
        for (int i = 0; i < 500; ++i) sort(keys);
        EXPECT_TRUE(sorts(Type::u64, 1000));
        if (choice(Type::u64, 1000).origin != std::string("starter")) break;
      }
    });
  }
  threads.clear();
  EXPECT_STREQ(choice(Type::u64, 1000).origin, "quick");
}

TEST_F(Threaded, ProfileLoadsAndChangesOfLevelLeaveRunningSortsRight) {
  const ScratchFolder folder;
  init({.types = {Type::f32}, .effort = Effort::estimate, .argsorts = true});
  save_profile(folder.path("saved"));
  std::atomic<int> running = 2;
  std::vector<std::jthread> threads;
  threads.reserve(2);
  for (int i = 0; i < 2; ++i) {
    threads.emplace_back([&] {
      for (size_t n = 2; n < 1500; n += 1 + n / 3) {
        EXPECT_TRUE(sorts(Type::f32, n));
        std::vector<float> keys(9 * n);
        std::iota(keys.rbegin(), keys.rend(), 0.0F);
        EXPECT_EQ(argsort(keys).back(), 0);
        EXPECT_EQ(median_rows(keys, 9).back(), 4);
      }
      --running;
    });
  }
  for (int turn = 0; running != 0 && turn < 20; ++turn) {
    init({.types = {Type::f32},
          .order = Order::ascending,
          .effort = Effort::estimate,
          .isa = turn % 2 == 0 ? "portable" : "",
          .profile = folder.path("saved"),
          .autotune = std::array{"on", "off", "eager"}[turn % 3]});
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
  }
}

TEST_F(Threaded, OneArraySortsOnEveryPattern) {
  const jitsort_threads executor = own_executor(3);
  // ThreadSanitizer sees every access only in the portable kernels.
  for (const char* level : {"portable", ""}) {
    configure({.isa = level});
    for (int keys = 0; keys < kKeysCount; ++keys) {
      const jitsort_type type = keys % 2 == 0 ? JITSORT_KV64 : JITSORT_KVF32_64;
      EXPECT_TRUE(
          Case(type, keys % 3 == 0, 50'000, Keys(keys), 1).is_sorted_by([&](void* data, size_t n) {
            EXPECT_EQ(jitsort_sort_threaded(data, n, type, keys % 3 == 0,
                                            keys % 4 < 2 ? &kThree : &executor),
                      JITSORT_OK);
          }));
    }
  }
  EXPECT_EQ(most_workers, 3);
}

TEST_F(Threaded, AnExecutorMayRunItsWorkersOneByOne) {
  for (const size_t count : {2, 5, 12}) {
    const jitsort_threads in_turn{sizeof in_turn, count,
                                  [](size_t workers, jitsort_task_fn work, void* context, void*) {
                                    while (workers-- != 0) work(context, workers);
                                  },
                                  nullptr};
    for (const Keys keys : {Keys::random, Keys::mostly_one, Keys::organ_pipe}) {
      EXPECT_TRUE(Case(JITSORT_KV64, false, 16'411 * count, keys, count)
                      .is_sorted_by([&](void* data, size_t n) {
                        EXPECT_EQ(jitsort_sort_threaded(data, n, JITSORT_KV64, 0, &in_turn),
                                  JITSORT_OK);
                      }));
    }
  }
}

TEST_F(Threaded, EqualKeysAndCountedKeysSort) {
  std::vector<Pair<uint32_t, uint32_t>> pairs(200'000);
  for (uint32_t i = 0; i < pairs.size(); ++i) pairs[i] = {7, i};
  pairs[1234].key = 9;
  sort(pairs, Threads{4});
  EXPECT_EQ(pairs.back().value, 1234);
  sort(pairs.data(), pairs.size() - 1, Threads{});
  uint64_t sum = 0;
  for (const auto& pair : pairs) sum += pair.value;
  EXPECT_EQ(sum, uint64_t{200'000} * 199'999 / 2);

  EXPECT_TRUE(sorts(Type::i16, 300'000, Keys::random, Order::descending));
  EXPECT_TRUE(sorts(Type::f16, 300'000));
  EXPECT_TRUE(sorts(Type::bf16, 300'000, Keys::random, Order::descending));
  EXPECT_TRUE(
      Case(JITSORT_U16, false, 700'000, Keys::random, 1).is_sorted_by([](void* data, size_t n) {
        jitsort_sort_threaded(data, n, JITSORT_U16, 0, &kThree);
      }));
}

TEST_F(Threaded, RowsAndSegmentsAreSharedOut) {
  const jitsort_threads executor = own_executor(4);
  for (const char* level : {"portable", ""}) {
    configure({.isa = level});
    init({.types = {Type::kv64}, .effort = Effort::estimate, .batches = true});
    Arrangement matrix(JITSORT_KV64, false, 2001 * 41);
    for (size_t row = 0; row < 2001; ++row)
      matrix.add(row * 41, 40, 1, Keys(row % kKeysCount), row);
    EXPECT_TRUE(matrix.is_sorted_by([&](void* data) {
      EXPECT_EQ(jitsort_sort_rows(data, 2001, 40, 41, JITSORT_KV64, 0, &executor), JITSORT_OK);
    }));

    std::vector<int32_t> offsets{5};
    for (int i = 0; i < 1500; ++i) offsets.push_back(offsets.back() + (i == 700 ? 30'000 : i % 60));
    Arrangement segments(JITSORT_KV64, true, offsets.back());
    for (size_t i = 0; i < 1500; ++i)
      segments.add(offsets[i], offsets[i + 1] - offsets[i], 1, Keys::random, i);
    EXPECT_TRUE(segments.is_sorted_by([&](void* data) {
      EXPECT_EQ(jitsort_sort_segments(data, offsets.back(), offsets.data(), JITSORT_I32, 1500,
                                      JITSORT_KV64, 1, &kThree),
                JITSORT_OK);
    }));
  }
  EXPECT_EQ(most_workers, 4);
}

TEST_F(Threaded, StableSortsAndSelectionsOfManyArraysAgreeWithOneThread) {
  std::vector<uint32_t> keys(200'000);
  std::ranges::generate(keys, [random = std::minstd_rand()]() mutable { return random() % 1000; });
  std::vector<uint32_t> offsets{0};
  while (offsets.back() + 400 < keys.size())
    offsets.push_back(offsets.back() +
                      keys[offsets.size()] % (offsets.size() % 50 == 0 ? 400 : 30));
  const auto results = [&](const Threads& threads) {
    std::vector<uint32_t> sorted = keys;
    std::vector<uint32_t> values = argsort_rows<uint32_t>(keys, 20, threads);
    sort_by_key_segments(sorted, values, offsets, threads);
    std::vector<uint32_t> indices(keys.size() / 50);
    top_k_rows(keys.data(), keys.size() / 100, 100, 2, nullptr, indices.data(), threads);
    return std::array{sorted, values, indices, argsort_segments<uint32_t>(keys, offsets, threads),
                      median_rows(keys, 25, threads)};
  };
  for (const char* level : {"portable", ""}) {
    configure({.isa = level});
    init({.types = {Type::u32}, .effort = Effort::estimate, .batches = true, .argsorts = true});
    EXPECT_TRUE(results({3}) == results({1}));
  }
}

TEST_F(Threaded, CallsAlongAnAxisAgreeWithOneThread) {
  configure({.autotune = "off"});
  std::vector<double> keys(90'000);
  std::ranges::generate(keys, [random = std::minstd_rand()]() mutable {
    return random() % 50 == 0 ? NAN : double(random() % 1000);
  });
  std::vector<uint32_t> offsets{0};
  while (offsets.back() + 400 < keys.size())
    offsets.push_back(offsets.back() + offsets.size() % 400);
  const auto results = [&](const Threads& threads) {
    std::vector<double> all(2 * offsets.size());
    const QuantileOptions skipping{QuantileMethod::linear, true, threads};
    all.back() = double(quantiles_segments(keys, offsets, {0.1, 0.5}, all.data(), skipping));
    for (const Axis& axis : {Axis{{9, 10'000}}, Axis{{600, 50, 3}, 1}, Axis{{900, 100}}}) {
      std::vector<double> out = keys;
      std::vector<uint32_t> order(keys.size());
      sort_axis(out.data(), axis, threads);
      all.insert(all.end(), out.begin(), out.end());
      argsort_axis(keys.data(), axis, order.data(), threads);
      all.insert(all.end(), order.begin(), order.end());
      top_k_axis(keys.data(), axis, 2, out.data(), threads);
      quantiles_axis(keys.data(), axis, {0.1, 0.5}, &out[keys.size() / 2], skipping);
      all.insert(all.end(), out.begin(), out.end());
    }
    std::ranges::replace_if(
        all, [](double value) { return std::isnan(value); }, -1);
    return all;
  };
  EXPECT_TRUE(results({3}) == results({1}));
}

TEST_F(Threaded, Keys128BitsWideSort) {
  for (const Keys keys : {Keys::random, Keys::shared_top_bits}) {
    EXPECT_TRUE(Case(JITSORT_U128, true, 50'000, keys, 1).is_sorted_by([](void* data, size_t n) {
      jitsort_sort_threaded(data, n, JITSORT_U128, 1, &kThree);
    }));
  }
}

TEST_F(Threaded, SmallWorkStaysOnTheCallingThread) {
  std::vector<int> values{3, 1, 2};
  const Threads threads{8, [](size_t, const auto&) { FAIL() << "the executor was called"; }};
  sort(values, threads, Order::descending);
  sort_rows(values.data(), 1, 2, Stride{3}, threads);
  EXPECT_THAT(values, testing::ElementsAre(2, 3, 1));
  sort_segments(values, std::array{1, 3}, threads);
  EXPECT_THAT(values, testing::ElementsAre(2, 1, 3));
  EXPECT_THAT([&] { sort(values, Threads{SIZE_MAX}); }, fails_with("thread count"));
}

TEST_F(Threaded, AnExecutorThatThrowsStillLeavesTheArraySorted) {
  std::vector<uint64_t> values(300'000);
  std::ranges::generate(values, std::mt19937_64());
  const Threads threads{2, [](size_t, const auto&) { throw std::range_error("no pool"); }};
  EXPECT_THROW(sort(values, threads), std::range_error);
  EXPECT_TRUE(std::ranges::is_sorted(values));
}

}  // namespace
}  // namespace jitsort::test
