// Without init: starter kernels, and the tuning that replaces them once it pays.
#include <numeric>

#include "tests/runtime/api_fixture.hpp"
#include "tests/support/process.hpp"

namespace jitsort::test {
namespace {

class WithoutInit : public Logged {
 protected:
  void SetUp() override {
    Logged::SetUp();
    configure({.autotune = "on"});
  }

  static std::string origin(Type type, size_t n, Purpose purpose = Purpose::sort) {
    return choice(type, n, Order::ascending, purpose).origin;
  }

  // Sorts arrays of 100 u64 until their slot is tuned, and returns how many that took. Keys in
  // order count as any others do, and take less time. A step ends by the clock, so a slow or busy
  // machine needs many more of them.
  static size_t sorts_until_tuned(size_t most = 20'000'000) {
    std::vector<uint64_t> keys(100);
    std::iota(keys.begin(), keys.end(), 0);
    for (size_t count = 1; count < most; ++count) {
      jitsort_sort(keys.data(), keys.size(), JITSORT_U64, 0);
      if (count % 4096 != 0) continue;
      EXPECT_TRUE(sorts(Type::u64, 100));
      if (origin(Type::u64, 100) != "starter") return count;
    }
    return most;
  }
};

TEST_F(WithoutInit, AFewThousandSortsTuneNothingAndTheLogNamesTheStarterOnce) {
  listen("debug");
  sorts_until_tuned(10'000);
  const Choice serving = choice(Type::u64, 101);
  EXPECT_STREQ(serving.origin, "starter");
  EXPECT_EQ(std::tuple(serving.min_n, serving.max_n, serving.ns), std::tuple(97, 112, 0));
  EXPECT_GT(serving.code_bytes, 0);
  EXPECT_EQ(serving.total_code_bytes, serving.code_bytes);
  EXPECT_THAT(lines, testing::ElementsAre("info: selected " + std::string(serving.kernel) +
                                          " for 97-112 items (starter)"));
}

TEST_F(WithoutInit, AProgramThatKeepsSortingEndsUpOnATimedKernel) {
  ASSERT_TRUE(sorts(Type::u64, 20));
  listen("debug");
  EXPECT_GT(sorts_until_tuned(), 50'000);
  const Choice tuned = choice(Type::u64, 100);
  EXPECT_STREQ(tuned.origin, "quick");
  EXPECT_GT(tuned.ns, 0);
  EXPECT_THAT(lines, testing::Contains(testing::HasSubstr(std::string("timed ") + tuned.kernel)));
  EXPECT_THAT(lines.back(), testing::EndsWith("for 97-112 items (quick)"));
  EXPECT_EQ(origin(Type::u64, 20), "starter");
}

TEST_F(WithoutInit, ItEndsUpOnTheProfilesKernelIfThereIsOne) {
  const ScratchFolder folder;
  const std::string saved = choice(Type::u64, 100).kernel;
  save_profile(folder.path("p"));
  configure({.profile = folder.path("p")});
  forget_choices();
  listen("debug");
  EXPECT_GT(sorts_until_tuned(), 50'000);
  EXPECT_EQ(origin(Type::u64, 100), "profile");
  EXPECT_EQ(choice(Type::u64, 100).kernel, saved);
  EXPECT_THAT(lines, testing::Not(testing::Contains(testing::HasSubstr("timed"))));
}

TEST_F(WithoutInit, EveryOperationIsTunedOnceItsCallsPay) {
  constexpr size_t kRows = 1 << 16, kColumns = 8;
  std::vector<int64_t> keys(kRows * kColumns), out(keys.size());
  std::vector<uint32_t> offsets(kRows + 1);
  for (size_t i = 0; i < offsets.size(); ++i) offsets[i] = 7 * i;
  const auto each_row = [&](auto call) {
    for (size_t first = 0; first < keys.size(); first += kColumns) call(&keys[first], &out[first]);
  };
  const std::vector<std::tuple<Purpose, size_t, std::function<void()>>> calls{
      {Purpose::rows, kColumns, [&] { sort_rows(keys, kColumns); }},
      {Purpose::rows, 7, [&] { sort_segments(keys, offsets); }},
      {Purpose::columns, kColumns, [&] { sort_columns(keys, kRows); }},
      {Purpose::median_rows, kColumns,
       [&] { EXPECT_EQ(median_rows(keys, kColumns).size(), kRows); }},
      {Purpose::argsort, kColumns,
       [&] {
         each_row([](int64_t* row, int64_t* order) {
           jitsort_argsort(row, kColumns, order, JITSORT_I64, JITSORT_I64, 0);
         });
       }},
      {Purpose::sort_by_key, kColumns, [&] {
         each_row([](int64_t* row, int64_t* values) {
           jitsort_sort_by_key(row, values, 8, kColumns, JITSORT_I64, 0);
         });
       }}};
  for (const auto& [purpose, n, call] : calls) {
    call();
    EXPECT_EQ(origin(Type::i64, n, purpose), "starter") << int(purpose);
    for (int i = 0; i < 5000 && origin(Type::i64, n, purpose) == "starter"; ++i) call();
    EXPECT_NE(origin(Type::i64, n, purpose), "starter") << int(purpose);
  }
}

TEST_F(WithoutInit, ALongCallThatGoesInRunsLeavesNoArrayOut) {
  constexpr size_t kArrays = 100'003, kLength = 3;
  std::vector<Pair<uint64_t, uint64_t>> rows(kArrays * kLength), columns(rows.size());
  for (size_t i = 0; i < rows.size(); ++i)
    rows[i] = columns[i % kLength * kArrays + i / kLength] = {i ^ i * i % 5, i};
  const auto medians = median_rows(rows, kLength);
  sort_rows(rows, kLength);
  sort_columns(columns, kArrays);
  size_t wrong = 0;
  for (size_t row = 0; row < kArrays; ++row) {
    const auto* const items = rows.data() + row * kLength;
    const auto* const column = columns.data() + row;
    const bool is_right = items[0].key <= items[1].key && items[1].key <= items[2].key &&
                          column[0].key == items[0].key && column[kArrays].key == items[1].key &&
                          medians[row].key == items[1].key;
    wrong += is_right ? 0 : 1;
  }
  EXPECT_EQ(wrong, 0);
}

TEST_F(WithoutInit, OneLongCallMovesOnFromItsStarter) {
  std::vector<uint64_t> keys(size_t{8} << 20);
  median_rows(keys.data(), keys.size() / 2, 2, std::vector<uint64_t>(keys.size() / 2).data());
  EXPECT_EQ(origin(Type::u64, 2, Purpose::median_rows), "estimate");
}

TEST_F(WithoutInit, TuningCanBeTurnedOffAndOnAgain) {
  configure({.autotune = "off"});
  EXPECT_EQ(sorts_until_tuned(600'000), 600'000);
  configure({.autotune = ""});
  sorts_until_tuned();
  EXPECT_EQ(origin(Type::u64, 100), "quick");
}

TEST_F(WithoutInit, InitAndForceReplaceStartersWhetherTuningIsOnOrOff) {
  for (const char* mode : {"on", "off"}) {
    forget_choices();
    configure({.autotune = mode});
    ASSERT_TRUE(sorts(Type::u32, 100));
    force("sort.u32.asc.100-101.portable.rss.o1.b5.Best.ISwp");
    EXPECT_EQ(origin(Type::u32, 100), "forced");
    EXPECT_EQ(origin(Type::u32, 98), "starter");
    EXPECT_EQ(choice(Type::u32, 98).max_n, 99);
    init({.types = {Type::u32}, .order = Order::ascending, .effort = Effort::estimate});
    EXPECT_EQ(origin(Type::u32, 98), "estimate");
    EXPECT_EQ(origin(Type::u32, 100), "forced");
  }
}

TEST_F(WithoutInit, AChangeOfLevelChangesTheStarter) {
  for (const char* mode : {"on", "off"}) {
    for (const char* level : {"", "portable", "scalar"}) {
      configure({.isa = level, .autotune = mode});
      ASSERT_TRUE(sorts(Type::i32, 40));
      EXPECT_EQ(origin(Type::i32, 40), "starter");
      EXPECT_THAT(choice(Type::i32, 40).kernel, testing::HasSubstr(info().isa));
    }
  }
}

TEST_F(WithoutInit, AskingAboutASizeThatWasNeverSortedTunesIt) {
  ASSERT_TRUE(sorts(Type::u32, 10));
  EXPECT_EQ(origin(Type::u32, 11), "quick");
  EXPECT_EQ(origin(Type::u32, 10), "starter");
}

TEST_F(WithoutInit, ASaveTunesTheSizesInUseUnlessTuningIsOff) {
  const ScratchFolder folder;
  listen("info");
  configure({.autotune = "off"});
  ASSERT_TRUE(sorts(Type::f32, 70));
  save_profile(folder.path("p"));
  EXPECT_THAT(lines.back(), testing::ContainsRegex("saved 0 .*starter kernels serve them: 1$"));
  configure({.autotune = "on"});
  save_profile(folder.path("p"));
  EXPECT_THAT(folder.read("p"), testing::ContainsRegex("\n65-80 sort.f32.asc[^ ]* quick "));
}

TEST_F(WithoutInit, ADumpFolderReceivesEarlierStartersAndLaterOnes) {
  const ScratchFolder folder;
  ASSERT_TRUE(sorts(Type::u32, 12));
  configure({.dump_folder = folder.path("")});
  ASSERT_TRUE(sorts(Type::kv64, 3));
  for (const auto& [type, n] : {std::pair{Type::u32, 12}, {Type::kv64, 3}}) {
    const std::string kernel = choice(type, n).kernel;
    EXPECT_EQ(folder.read(kernel + ".bin"), dump(kernel, DumpFormat::bytes));
    EXPECT_EQ(origin(type, n), "starter");
  }
}

TEST_F(WithoutInit, InitTakesTheShapesOfSelectionInUseAndLaterOnesAtTheirFirstCall) {
  EXPECT_EQ(median_rows(std::vector<float>(size_t{5} * 40, 2), 5).back(), 2);
  EXPECT_EQ(origin(Type::f32, 5, Purpose::median_rows), "starter");
  init({.types = {Type::f32}, .effort = Effort::estimate, .batches = true});
  EXPECT_EQ(origin(Type::f32, 5, Purpose::median_rows), "estimate");
  EXPECT_EQ(median_rows(std::vector<float>(size_t{7} * 40, 2), 7).back(), 2);
  EXPECT_EQ(origin(Type::f32, 7, Purpose::median_rows), "estimate");
}

TEST_F(WithoutInit, AStarterIsNotGivenBadData) {
  std::array<uint64_t, 9> keys{};
  ASSERT_TRUE(sorts(Type::u64, 8));
  EXPECT_EQ(jitsort_sort(reinterpret_cast<char*>(keys.data()) + 4, 8, JITSORT_U64, 0),
            JITSORT_ERROR_ARGUMENT);
  EXPECT_EQ(jitsort_sort(nullptr, 8, JITSORT_U64, 0), JITSORT_ERROR_ARGUMENT);
}

}  // namespace
}  // namespace jitsort::test
