// The kernels that a rule chooses share the dispatcher with the timed ones.
#include "tests/runtime/api_fixture.hpp"
#include "tests/support/process.hpp"

namespace jitsort::test {
namespace {

class ByRule : public Api {
 protected:
  static Choice median_of_nine() {
    return choice(Type::i64, 9, Order::descending, Purpose::median_rows);
  }
  static Choice twelve_by_key() {
    return choice(Type::i64, 12, Order::descending, Purpose::sort_by_key);
  }
  static Options with_effort(Effort effort) {
    return {.types = {Type::i64},
            .order = Order::descending,
            .effort = effort,
            .batches = true,
            .argsorts = true};
  }
};

TEST_F(ByRule, AreNeitherTimedNorSavedByAnOrdinaryTuning) {
  const ScratchFolder folder;
  EXPECT_THAT(median_of_nine().kernel, testing::MatchesRegex("select.i64.desc.9\\..*\\.f4\\.k1"));
  init(with_effort(Effort::quick));
  EXPECT_STREQ(median_of_nine().origin, "estimate");
  EXPECT_STREQ(twelve_by_key().origin, "estimate");
  save_profile(folder.path("p"));
  EXPECT_THAT(folder.read("p"), testing::Not(testing::ContainsRegex("select|by-key")));
}

TEST_F(ByRule, AreTimedAndSavedByAThoroughOne) {
  const ScratchFolder folder;
  configure({.isa = "", .profile = folder.path("p")});
  median_of_nine();
  const std::vector<int64_t> rows(9 * 64);
  std::vector<int64_t> top(2 * 64);
  top_k_rows(rows.data(), 64, 9, 2, top.data());
  init(with_effort(Effort::thorough));
  const std::array timed{median_of_nine(), twelve_by_key()};
  save_profile();
  save_profile();
  EXPECT_THAT(folder.read("p"), testing::AllOf(testing::HasSubstr(".f4.k1 thorough"),
                                               testing::HasSubstr(".f0.k2 thorough")));
  forget_choices();
  const std::array loaded{median_of_nine(), twelve_by_key()};
  for (size_t i = 0; i < timed.size(); ++i) {
    EXPECT_GT(timed[i].ns, 0);
    EXPECT_STREQ(loaded[i].origin, "profile");
    EXPECT_STREQ(loaded[i].kernel, timed[i].kernel);
  }
}

TEST_F(ByRule, CanBeForced) {
  force("select.i64.desc.9.portable.sort-each-row.f4.k1");
  force("by-key.i64.desc.2-500.portable.by-argsort");
  EXPECT_STREQ(median_of_nine().origin, "forced");
  EXPECT_EQ(twelve_by_key().max_n, 128);
  EXPECT_THAT([] { force("by-key.i64.desc.129-500.portable.by-argsort"); },
              fails_with("at most 128 items"));
}

TEST_F(ByRule, LongerArraysAndOtherTypesNameTheKernelThatServesThem) {
  const auto kernel = [](Type type, size_t n, Purpose purpose) {
    return std::string(choice(type, n, Order::ascending, purpose).kernel);
  };
  EXPECT_THAT(kernel(Type::f32, 49, Purpose::median_rows), testing::StartsWith("sort.f32."));
  EXPECT_THAT(kernel(Type::f32, 129, Purpose::sort_by_key), testing::StartsWith("argsort.f32."));
  EXPECT_THAT(kernel(Type::u16, 8, Purpose::sort_by_key), testing::StartsWith("argsort.i32."));
}

}  // namespace
}  // namespace jitsort::test
