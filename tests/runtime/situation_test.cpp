// What a choice was tuned for: the tune_for setting, and the ranges of large sizes.
#include <regex>

#include "tests/runtime/api_fixture.hpp"
#include "tests/support/process.hpp"

namespace jitsort::test {
namespace {

void init_u32_for(const char* situation) {
  init({.types = {Type::u32}, .order = Order::ascending, .tune_for = situation});
}

TEST_F(Logged, ShortArraysAreTimedInTheSituationsAskedFor) {
  using testing::Contains;
  using testing::MatchesRegex;
  for (const auto& [asked, tuned_for, times] :
       {std::array{"", "both", "[0-9.]+ ns, [0-9.]+ ns just written"},
        {"at-rest", "at-rest", "[0-9.]+ ns"},
        {" Just-Written ", "just-written", "[0-9.]+ ns just written"}}) {
    forget_choices();
    configure({.tune_for = asked});
    lines.clear();
    listen("debug");
    EXPECT_STREQ(choice(Type::u64, 8).tuned_for, tuned_for);
    EXPECT_THAT(lines, Contains(MatchesRegex(std::string("debug: timed [^ ]+: ") + times)));
    EXPECT_STREQ(choice(Type::u64, 65).tuned_for, "at-rest");
    EXPECT_TRUE(sorts(Type::u64, 8));
  }
  EXPECT_THAT([] { configure({.tune_for = "hot"}); }, fails_with("at-rest, just-written, both"));
}

TEST_F(Api, TheSituationIsSavedAndOnlyAnotherOneTunesAgain) {
  const ScratchFolder folder;
  const std::string path = folder.path("profile");
  init_u32_for("just-written");
  save_profile(path);
  for (const char* asked : {"", "just-written"}) {
    forget_choices();
    configure({.profile = path});
    init_u32_for(asked);
    EXPECT_STREQ(choice(Type::u32, 8).origin, "profile");
    EXPECT_STREQ(choice(Type::u32, 8).tuned_for, "just-written");
  }
  init_u32_for("both");
  EXPECT_STREQ(choice(Type::u32, 8).origin, "quick");
  EXPECT_STREQ(choice(Type::u32, 8).tuned_for, "both");
  EXPECT_STREQ(choice(Type::u32, 100).origin, "profile");

  forget_choices();
  configure({.tune_for = "at-rest"});
  EXPECT_STREQ(choice(Type::u32, 8).origin, "quick");
}

// The profile of this machine, in format 1 and with these entries.
std::string first_format_with(const ScratchFolder& folder, const std::string& entries) {
  save_profile(folder.path("empty"));
  const std::string text =
      std::regex_replace(folder.read("empty"), std::regex("(profile|generator) 2"), "$1 1");
  return folder.write("old", text.substr(0, text.rfind("end")) + entries + "end\n");
}

TEST_F(Api, AProfileOfFormat1ServesAllItsSizes) {
  const ScratchFolder folder;
  const std::string large = "sort.u32.asc.1025-up.portable.introsort.t64";
  configure({.profile = first_format_with(
                 folder, "8 sort.u32.asc.8.portable.network.BN-R.Tie quick 9\n1025-up " + large +
                             " quick 9000\n")});
  init_u32_for("");
  EXPECT_STREQ(choice(Type::u32, 8).origin, "profile");
  EXPECT_STREQ(choice(Type::u32, 8).tuned_for, "at-rest");
  for (const size_t n : {1025, 5000, 1'000'000}) EXPECT_EQ(choice(Type::u32, n).kernel, large);
  EXPECT_EQ(choice(Type::u32, 1025).timed_n, 10240);

  init({.types = {Type::u32}, .order = Order::ascending, .retune = true});
  save_profile();
  EXPECT_THAT(folder.read("old"), testing::AllOf(testing::StartsWith("jitsort-profile 2"),
                                                 testing::HasSubstr("\n16385-up "),
                                                 testing::Not(testing::HasSubstr("\n1025-up "))));
}

TEST_F(Api, AnExportTakesAChoiceForAnotherSituationOverAnEstimate) {
  const ScratchFolder folder;
  const std::string kernel = "sort.u32.asc.8.scalar.network.BN-P.6Cm";
  configure({.profile = first_format_with(folder, "8 " + kernel + " quick 9\n"),
             .tune_for = "just-written"});
  const std::string out = folder.path("out");
  const jitsort_type type = JITSORT_U32;
  jitsort_export_options options{};
  options.struct_size = sizeof options;
  options.name = "kept";
  options.folder = out.c_str();
  options.types = &type;
  options.type_count = 1;
  options.sizes = "8";
  ASSERT_EQ(jitsort_export(&options), JITSORT_OK);
  EXPECT_THAT(folder.read("out/kept_kernels.S"), testing::HasSubstr(kernel));
}

// Selection would look for a partition among its parts.
TEST_F(Api, AProfileCannotGiveLargeSizesAKernelWithALimit) {
  const ScratchFolder folder;
  configure({.profile = first_format_with(
                 folder, "1025-4096 sort.u32.asc.1025-4096.portable.introsort.t64 quick 9\n")});
  EXPECT_STREQ(choice(Type::u32, 2000).origin, "quick");
}

TEST_F(Api, EachRangeOfLargeSizesIsTimedWithinIt) {
  for (const auto& [least, most] :
       {std::pair<size_t, size_t>{1025, 4096}, {4097, 16384}, {16385, SIZE_MAX}}) {
    const Choice chosen = choice(Type::u64, most);
    EXPECT_EQ(chosen.min_n, least);
    EXPECT_EQ(chosen.max_n, most);
    EXPECT_THAT(chosen.timed_n, testing::AllOf(testing::Gt(least), testing::Lt(most)));
    EXPECT_TRUE(sorts(Type::u64, least));
  }
  EXPECT_EQ(choice(Type::u64, 2000, Order::ascending, Purpose::argsort).max_n, SIZE_MAX);
}

TEST_F(Api, AKernelForcedForEverySizeDoesNotCallItself) {
  force("sort.u32.asc.2-up.portable.introsort.t512");
  EXPECT_EQ(choice(Type::u32, 2).max_n, SIZE_MAX);
  for (const size_t n : {100, 1024, 20'000}) EXPECT_TRUE(sorts(Type::u32, n));
}

TEST_F(Api, AChoiceOfTheFirstReleasesSizeIsFilledNoFurther) {
  jitsort_choice chosen{};
  chosen.struct_size = offsetof(jitsort_choice, tuned_for);
  chosen.tuned_for[0] = '?';
  ASSERT_EQ(jitsort_get_choice(8, JITSORT_U32, 0, &chosen), JITSORT_OK);
  EXPECT_EQ(chosen.max_n, 8);
  EXPECT_STREQ(chosen.tuned_for, "?");
}

}  // namespace
}  // namespace jitsort::test
