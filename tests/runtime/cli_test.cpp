// The command, and through it the environment variables.
#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "tests/support/process.hpp"

namespace jitsort::test {
namespace {

using Json = nlohmann::json;
using testing::AllOf;
using testing::HasSubstr;
using testing::StartsWith;

class Command : public testing::Test {
 protected:
  Outcome run(const std::string& arguments, const std::string& variables = "") {
    return run_shell("cd " + folder.path("") + " && XDG_CACHE_HOME=" + folder.path("cache") + ' ' +
                     variables + ' ' + program("jitsort") + arguments);
  }

  std::string output_of(const std::string& arguments, const std::string& variables = "") {
    const Outcome outcome = run(arguments, variables);
    EXPECT_EQ(outcome.exit_code, 0) << outcome.err;
    return outcome.out;
  }

  Json json_of(const std::string& arguments, const std::string& variables = "") {
    return Json::parse(output_of(arguments + " --json", variables));
  }

  ScratchFolder folder;
};

TEST_F(Command, HasHelpEverywhere) {
  for (const std::string name : {"", "info", "tune", "dump", "candidates", "bench", "export"}) {
    EXPECT_THAT(output_of(name + " --help"), HasSubstr("Usage: jitsort " + name));
  }
  EXPECT_THAT(output_of("--version"), testing::MatchesRegex("[0-9]+\\.[0-9]+\\.[0-9]+\n"));
}

TEST_F(Command, AWrongNameGetsTheRightOnes) {
  for (const auto& [arguments, advice] : std::vector<std::pair<std::string, std::string>>{
           {"", "tune"},
           {"tuna", "tune"},
           {"tune --type u32,int", "u16, i16, u32"},
           {"tune --effort max", "estimate, quick, thorough"},
           {"info --isa sse", "portable, scalar, avx2"},
           {"info --colour", "--colour"},
           {"dump --type u32 --size 8 --order up", "asc, desc"},
           {"dump --type u32 --size 8 --format png", "asm, bytes, network, svg"},
           {"dump --type u32", "--size"},
           {"dump --type u32 --size -3", "from 2"},
           {"dump --kernel sort.u32.asc.8.scalar.network.Worst.4Cm", "Best, BN-L"},
           {"bench --size 100000001", "to 100000000"},
           {"bench -t u64 -n 8 -k sort.u32.asc.8.scalar.network.Best.4Cm", "serves none"}}) {
    const Outcome outcome = run(arguments);
    EXPECT_EQ(outcome.exit_code, 2) << arguments;
    EXPECT_THAT(outcome.err, HasSubstr(advice)) << arguments;
    EXPECT_EQ(outcome.out, "") << arguments;
  }
  EXPECT_THAT(run("info", "JITSORT_ISA=avx3").err, HasSubstr("JITSORT_ISA: unknown level 'avx3'"));
}

TEST_F(Command, InfoGivesTheLevelAndWhy) {
  const Json highest = json_of("info");
  EXPECT_EQ(highest["level_reason"], "the highest that this CPU has");
  EXPECT_EQ(highest["profile_status"], "not found");
  EXPECT_THAT(output_of("info"), HasSubstr(highest["cpu"].get<std::string>()));
  for (const std::string level : {"portable", "scalar", "avx2", "avx512", "neon"}) {
    const Json capped = json_of("info", "JITSORT_ISA=" + level);
    const std::string reason = capped["level_reason"];
    EXPECT_EQ(capped["level"] != level, reason.ends_with("which this CPU lacks")) << capped;
    const Json rows = json_of("bench -t f32 -n 24", "JITSORT_ISA=" + level);
    if (level == "portable") {
      EXPECT_THAT(rows[0]["kernel"], HasSubstr(".portable."));
    }
  }
  EXPECT_EQ(json_of("info --isa scalar", "JITSORT_ISA=portable")["level"], "scalar");
}

TEST_F(Command, TuneSavesAProfileThatLaterRunsUse) {
  const Json tables = json_of("tune --type kv64");
  ASSERT_EQ(tables.size(), 8);
  EXPECT_EQ(json_of("tune --type u128 --effort estimate --no-save").size(), 4);
  const Json& eight = tables[0]["choices"][6];
  EXPECT_EQ(eight["min_n"], 8);
  EXPECT_GT(eight["ns"], 0);
  EXPECT_NE(eight["runner_up"], eight["kernel"]);
  EXPECT_TRUE(tables[0]["choices"].back()["max_n"].is_null());

  const Outcome second = run("tune --type i16 --effort estimate");
  EXPECT_THAT(second.out, AllOf(HasSubstr("runner_up"), HasSubstr("1025-up")));
  EXPECT_THAT(second.err,
              AllOf(HasSubstr("tuned i16"), HasSubstr("saved " + folder.path("cache"))));
  const Outcome dumped = run("dump --type kv64 --size 8", "JITSORT_LOG=info");
  EXPECT_THAT(dumped.out, StartsWith("; " + eight["kernel"].get<std::string>()));
  EXPECT_THAT(dumped.err, HasSubstr("(profile)"));

  run("tune -t f32 -e estimate | true");
  EXPECT_THAT(run("dump -t f32 -n 8", "JITSORT_LOG=info").err, HasSubstr("(profile)"));

  const std::string path = json_of("info")["profile"];
  EXPECT_THAT(json_of("info --isa portable", "JITSORT_PROFILE=" + path)["profile_status"],
              HasSubstr("tuned for level"));
}

TEST_F(Command, TheTourFitsAboutEightyLines) {
  const Outcome tour =
      run_shell("JITSORT_PROFILE=" + folder.path("p") +
                " " JITSORT_SOURCE_DIR "/examples/tour.sh " + program("jitsort") + " 2>&1");
  EXPECT_EQ(tour.exit_code, 0);
  EXPECT_THAT(tour.out, AllOf(HasSubstr("\ncpu "), HasSubstr("runner_up"), HasSubstr("1025-up"),
                              HasSubstr("speedup"), HasSubstr("; sort.u32.asc.4")));
  EXPECT_LT(std::ranges::count(tour.out, '\n'), 100);
}

TEST_F(Command, IsSilentAndWritesNothingUnlessAsked) {
  EXPECT_EQ(run("dump -t u32 -n 100").err, "");
  output_of("tune -t u32 -e estimate --no-save");
  EXPECT_TRUE(std::filesystem::is_empty(folder.path("")));
}

TEST_F(Command, ExportsWhatItsOptionsAskFor) {
  EXPECT_EQ(output_of("export -t i32,kv64 --sizes 3 --sizes 5 --rows 4 --select 5:2 --order desc "
                      "--isa scalar --name kept --out 'a b'"),
            "wrote a b/kept.h, a b/kept.c and a b/kept_kernels.S\n");
  EXPECT_THAT(folder.read("a b/kept.h"),
              AllOf(HasSubstr("void kept_sort_i32_descending(int32_t* data, size_t n);"),
                    HasSubstr("} kept_kv64;"), testing::Not(HasSubstr("kept_sort_i32("))));
  EXPECT_THAT(folder.read("a b/kept_kernels.S"),
              AllOf(HasSubstr("sort.i32.desc.3.scalar"), HasSubstr("sort.kv64.desc.5.scalar"),
                    testing::Not(HasSubstr("desc.4."))));
  output_of("export -t f32 --sizes 2 --rows 4 --select 5:2 --name here");
  EXPECT_THAT(folder.read("here_kernels.S"),
              AllOf(HasSubstr("rows.f32.asc.4."), HasSubstr("select.f32.desc.5.")));
  EXPECT_EQ(run("export -t f32 --name 9lives").exit_code, 2);
}

TEST_F(Command, DumpsEachFormat) {
  const std::string dump = "dump -k sort.kv64.asc.3.scalar.network.Best.4Cm ";
  EXPECT_THAT(output_of(dump), HasSubstr("; comparator 3: items 1 and 2\n"));
  EXPECT_THAT(output_of(dump + "-f network"),
              testing::EndsWith("wires: 3, comparators: 3, layers: 3\n\n"
                                "   0 --o---o------\n"
                                "       |   |\n"
                                "   1 --|---o---o--\n"
                                "       |       |\n"
                                "   2 --o-------o--\n"));
  EXPECT_THAT(output_of(dump + "-f svg"),
              AllOf(StartsWith("<svg "), testing::EndsWith("</svg>\n")));
  output_of(dump + "-f bytes -o code");
  EXPECT_EQ(folder.read("code"), output_of(dump + "-f bytes"));
  EXPECT_THAT(output_of(dump),
              HasSubstr(std::to_string(folder.read("code").size()) + " with constants"));
  EXPECT_THAT(run(dump + "-o absent/code").err, HasSubstr("cannot write absent/code"));

  const std::string driver = "dump -k sort.kv64.asc.256.scalar.rss.o3.b2.Best.4Cm ";
  EXPECT_THAT(output_of(driver),
              AllOf(HasSubstr("; classify item 2 of 2"), HasSubstr("; comparator 60")));
  EXPECT_THAT(run(driver + "-f bytes").err, HasSubstr("ask for a kernel that it calls"));
}

TEST_F(Command, ShowsTheKernelsForRowsAndColumns) {
  EXPECT_THAT(output_of("dump -t f32 -n 9 --for segments"), StartsWith("; rows.f32.asc.9."));
  EXPECT_THAT(output_of("dump -t f32 -n 9 --for columns"), StartsWith("; columns.f32.asc.9."));
  EXPECT_THAT(output_of("dump -t f32 -n 99 --for rows"), StartsWith("; sort.f32.asc."));
  const std::string lanes = json_of("candidates -t u32 -n 4 --for rows")[0];
  if (lanes.find("row-lanes") == std::string::npos) GTEST_SKIP() << "this CPU has no vectors";
  EXPECT_THAT(output_of("dump -k " + lanes),
              HasSubstr("; comparator 5: items 1 and 2 of every array"));
}

TEST_F(Command, TheDumpVariableCapturesWhatAProgramSelects) {
  const std::string kernel = "sort.u32.asc.4.scalar.network.BN-R.4Cm";
  EXPECT_EQ(json_of("bench -k " + kernel, "JITSORT_DUMP=out/kernels")[0]["kernel"], kernel);
  EXPECT_EQ(folder.read("out/kernels/" + kernel + ".bin"), output_of("dump -f bytes -k " + kernel));
  EXPECT_THAT(folder.read("out/kernels/" + kernel + ".svg"), StartsWith("<svg"));
  EXPECT_THAT(folder.read("out/kernels/sort.u32.asc.2.scalar.network.BN-R.4Cm.asm"),
              HasSubstr("comparator 1"));
  folder.write("file", "");
  EXPECT_THAT(run("bench -t u32 -n 4", "JITSORT_DUMP=file").err,
              HasSubstr("cannot dump to " + folder.path("file")));
}

TEST_F(Command, ListsCandidatesAndBenchesEveryPairAsked) {
  EXPECT_EQ(json_of("candidates -t kv64 -n 8 --isa scalar").size(), 4 * 9);
  const Json rows = json_of("bench --type f64,kvi32_64 --size 3,2000 --order desc");
  ASSERT_EQ(rows.size(), 4);
  EXPECT_THAT(rows[3]["kernel"], StartsWith("sort.kvi32_64.desc.1025-up"));
  EXPECT_GT(rows[3]["speedup"], 0);
}

}  // namespace
}  // namespace jitsort::test
