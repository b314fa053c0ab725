// init, forcing, the profile and the log.
#include "tests/runtime/api_fixture.hpp"
#include "tests/support/process.hpp"

namespace jitsort::test {
namespace {

using testing::Contains;
using testing::HasSubstr;
using testing::IsEmpty;

constexpr const char* kSlowKernel = "sort.u32.asc.8.portable.network.BN-R.Tie";

std::vector<std::string> kernels_of(Type type, Order order = Order::ascending) {
  std::vector<std::string> names;
  for (size_t n = 2; n <= 1025; ++n) names.emplace_back(choice(type, n, order).kernel);
  return names;
}

TEST_F(Logged, AnEagerFirstCallTunesItsOwnSlotAlone) {
  listen("info");
  ASSERT_TRUE(sorts(Type::i64, 100));
  ASSERT_TRUE(sorts(Type::i64, 101));
  EXPECT_THAT(lines, testing::ElementsAre(testing::MatchesRegex(
                         "info: selected sort.i64.asc.* for 97-112 items .quick.")));
}

TEST_F(Logged, AfterInitNoSortTunes) {
  size_t reports = 0;
  init({.types = {Type::kv32}, .progress = [&](Type type, size_t done, size_t total) {
          EXPECT_EQ(type, Type::kv32);
          EXPECT_EQ(done, ++reports);
          EXPECT_LE(done, total);
        }});
  EXPECT_GT(reports, 31);
  listen("trace");
  for (size_t n = 0; n < 3000; n += 1 + n / 8) {
    ASSERT_TRUE(sorts(Type::kv32, n));
    ASSERT_TRUE(sorts(Type::kv32, n, Keys::random, Order::descending));
  }
  init({.types = {Type::kv32}});
  EXPECT_THAT(lines, IsEmpty());
}

TEST_F(Api, EstimateIsRepeatableAndMoreEffortReplacesIt) {
  init({.types = {Type::f32}, .effort = Effort::estimate});
  const std::vector<std::string> first = kernels_of(Type::f32);
  EXPECT_EQ(choice(Type::f32, 9).ns, 0);
  forget_choices();
  init({.types = {Type::f32}, .effort = Effort::estimate});
  EXPECT_EQ(kernels_of(Type::f32), first);

  init({.types = {Type::f32}, .order = Order::descending, .effort = Effort::thorough});
  EXPECT_STREQ(choice(Type::f32, 9).origin, "estimate");
  const Choice timed = choice(Type::f32, 9, Order::descending);
  EXPECT_STREQ(timed.origin, "thorough");
  EXPECT_GT(timed.ns, 0);
  EXPECT_THAT(candidates(Type::f32, 9, Order::descending),
              testing::IsSupersetOf<std::string>({timed.kernel, timed.runner_up}));
  EXPECT_LT(timed.total_code_bytes, 256 << 10);
}

TEST_F(Api, AForcedKernelStaysUntilARetune) {
  force(kSlowKernel);
  force("sort.u32.asc.100-101.portable.rss.o1.b5.Best.ISwp");
  init({.types = {Type::u32}});
  EXPECT_STREQ(choice(Type::u32, 8).kernel, kSlowKernel);
  EXPECT_STREQ(choice(Type::u32, 101).origin, "forced");
  EXPECT_EQ(choice(Type::u32, 97).max_n, 99);
  EXPECT_TRUE(sorts(Type::u32, 101));
  EXPECT_TRUE(sorts(Type::u32, 102));
  init({.types = {Type::u32}, .retune = true});
  EXPECT_STREQ(choice(Type::u32, 8).origin, "quick");
}

TEST_F(Api, ARetuneLeavesTheKernelsThatItOnlyBorrows) {
  const std::array<std::pair<const char*, Purpose>, 2> borrowed{
      {{"argsort.i32.asc.8.portable.tags", Purpose::argsort},
       {"sort.i32.asc.8.portable.network.BN-R.Tie", Purpose::sort}}};
  for (const auto& [kernel, purpose] : borrowed) force(kernel);
  init({.types = {Type::f32}, .effort = Effort::estimate, .argsorts = true, .retune = true});
  for (const auto& [kernel, purpose] : borrowed)
    EXPECT_STREQ(choice(Type::i32, 8, Order::ascending, purpose).kernel, kernel);
}

TEST_F(Api, ForceRefusesWhatCannotServe) {
  EXPECT_THAT([] { force("sort.u32.asc.8.scalar.network.Best.9Cm"); }, fails_with("choose from"));
  EXPECT_THAT([] { force("part.u32.asc.scalar.classify.b1"); }, fails_with("sorts nothing alone"));
  EXPECT_THAT([] { force("sort.u32.asc.2000-3000.portable.introsort.t64"); },
              fails_with("1025-up"));
  force("sort.u32.asc.900-3000.portable.introsort.t64");
  EXPECT_EQ(choice(Type::u32, 1000).max_n, 1024);
  configure({.isa = "portable"});
  EXPECT_THAT([] { force("sort.u32.asc.8.scalar.network.Best.4Cm"); },
              fails_with("at level portable"));
}

TEST_F(Api, BadOptionsChangeNothing) {
  const std::string level = info().isa;
  EXPECT_THAT([] { init({.isa = "sse9"}); }, fails_with("portable, scalar, avx2, avx512, neon"));
  EXPECT_THAT([] { init({.isa = "portable", .log_level = "loud"}); }, fails_with("trace, debug"));
  EXPECT_THAT([] { init({.types = {Type{99}}, .isa = "portable"}); }, fails_with("item type 99"));
  EXPECT_THAT([] { init({.isa = "portable", .autotune = "soon"}); }, fails_with("off, on"));
  EXPECT_THAT([] { init({.effort = Effort{3}, .isa = "portable"}); }, fails_with("unknown effort"));
  EXPECT_EQ(info().isa, level);

  struct {
    jitsort_options known = JITSORT_OPTIONS_INIT;
    size_t later = 0;
  } options;
  options.known.struct_size = sizeof options;
  EXPECT_EQ(jitsort_configure(&options.known), JITSORT_OK);
  options.later = 1;
  EXPECT_EQ(jitsort_configure(&options.known), JITSORT_ERROR_UNSUPPORTED);
  options.known.struct_size = offsetof(jitsort_options, argsorts);
  EXPECT_EQ(jitsort_configure(&options.known), JITSORT_OK);
  options.known.struct_size = 0;
  EXPECT_EQ(jitsort_configure(&options.known), JITSORT_ERROR_ARGUMENT);
  EXPECT_EQ(jitsort_get_info(nullptr), JITSORT_ERROR_ARGUMENT);
  EXPECT_EQ(jitsort_force(nullptr), JITSORT_ERROR_ARGUMENT);
  EXPECT_THAT([] { choice(Type::u32, 1); }, fails_with("start at 2"));
}

TEST_F(Api, AProgressCallbackMaySortAndThrow) {
  const auto progress = [](Type, size_t, size_t) {
    EXPECT_TRUE(sorts(Type::kvf64, 500));
    EXPECT_THAT([] { info(); }, fails_with("callback"));
    throw std::range_error("stop");
  };
  EXPECT_THROW(init({.types = {Type::u32}, .progress = progress}), std::range_error);
  EXPECT_TRUE(sorts(Type::u32, 500));
}

TEST_F(Logged, AProfileRestoresTheChoicesWithoutTiming) {
  const ScratchFolder folder;
  init({.types = {Type::u32}, .profile = folder.path("new/p")});
  const auto tuned = std::pair(kernels_of(Type::u32), kernels_of(Type::u32, Order::descending));
  EXPECT_FALSE(std::filesystem::exists(folder.path("new")));
  save_profile();

  forget_choices();
  listen("debug");
  EXPECT_STREQ(choice(Type::u32, 77).origin, "profile");
  init({.types = {Type::u32}});
  EXPECT_EQ(std::pair(kernels_of(Type::u32), kernels_of(Type::u32, Order::descending)), tuned);
  EXPECT_THAT(lines, testing::Not(Contains(HasSubstr("timed"))));
}

TEST_F(Api, SavingKeepsOtherTypesAndLeavesOutForcedKernels) {
  const ScratchFolder folder;
  init({.types = {Type::f64}, .effort = Effort::estimate, .profile = folder.path("p")});
  save_profile();
  forget_choices();
  force(kSlowKernel);
  choice(Type::u32, 9);
  save_profile();
  EXPECT_THAT(folder.read("p"),
              testing::AllOf(HasSubstr("\n9 sort.f64.desc"), HasSubstr("\n9 sort.u32.asc"),
                             testing::Not(HasSubstr(kSlowKernel))));
}

TEST_F(Logged, ABrokenProfileIsLoggedAndIgnored) {
  const ScratchFolder folder;
  listen("warning");
  configure({.profile = folder.write("p", "jitsort-profile 1\ngenerator 1\n")});
  EXPECT_THAT(lines, testing::ElementsAre(HasSubstr("cut short")));
  EXPECT_THAT(info().profile_status, HasSubstr("ignored: it is cut short"));
  EXPECT_TRUE(sorts(Type::u32, 20));
}

TEST_F(Api, SavingKeepsWhatAnotherProcessSavedMeanwhile) {
  const ScratchFolder folder;
  init({.types = {Type::u32}, .effort = Effort::estimate, .profile = folder.path("p")});
  save_profile();
  std::string text = folder.read("p");
  folder.write(
      "p", text.insert(text.rfind("end"), "2 sort.f64.asc.2.portable.network.Best.Tie quick 1\n"));
  choice(Type::i16, 2);
  save_profile();
  EXPECT_THAT(folder.read("p"),
              testing::AllOf(HasSubstr("sort.f64"), HasSubstr("sort.i16"), HasSubstr("sort.u32")));
}

TEST_F(Logged, AMistypedEntryIsReportedAndADamagedProfileKept) {
  const ScratchFolder folder;
  save_profile(folder.path("p"));
  std::string text = folder.read("p");
  configure({.profile = folder.write(
                 "p", text.insert(text.rfind("end"),
                                  "2 sort.f64.asc.2.scalar.network.Bset.4Cm quick 1\n"))});
  listen("warning");
  EXPECT_TRUE(sorts(Type::f64, 2));
  EXPECT_THAT(lines, testing::ElementsAre(HasSubstr("unknown network 'Bset'")));

  text.erase(text.rfind("end"));
  save_profile(folder.write("p", text));
  EXPECT_EQ(folder.read("p.damaged"), text);
  EXPECT_THAT(folder.read("p"), testing::EndsWith("end\n"));
}

TEST_F(Api, ADumpFolderSetLaterReceivesTheChoicesSoFar) {
  const ScratchFolder folder;
  const std::string kernel = choice(Type::u32, 6).kernel;
  configure({.dump_folder = folder.path("")});
  EXPECT_THAT(folder.read(kernel + ".asm"), HasSubstr(kernel));
}

TEST_F(Api, RelativePathsStayWhereTheyWereWhenTheProgramChangesFolder) {
  const ScratchFolder first, second;
  const std::filesystem::path home = std::filesystem::current_path();
  std::filesystem::current_path(first.path(""));
  configure({.profile = "p", .dump_folder = "."});
  std::filesystem::current_path(second.path(""));
  save_profile();
  const std::string kernel = choice(Type::u32, 6).kernel;
  save_profile();
  std::filesystem::current_path(home);
  EXPECT_THAT(first.read("p"), HasSubstr(kernel));
  EXPECT_THAT(first.read(kernel + ".asm"), HasSubstr(kernel));
  EXPECT_TRUE(std::filesystem::is_empty(second.path("")));
}

TEST_F(Api, SavingNeverDestroysAnotherFile) {
  const ScratchFolder folder;
  for (const char* content :
       {"my thesis\n", "jitsort-profile 3\n", "jitsort-profile 1\ngenerator 1\ncpu Other\n"}) {
    EXPECT_THAT([&] { save_profile(folder.write("p", content)); }, fails_with("remove it first"));
    EXPECT_EQ(folder.read("p"), content);
  }
  EXPECT_THAT([&] { save_profile(folder.path("p/below")); }, fails_with("cannot save"));
  EXPECT_THAT([] { save_profile(); }, fails_with("nowhere to save"));
}

}  // namespace
}  // namespace jitsort::test
