#include <gmock/gmock.h>

#include "tests/support/process.hpp"

namespace jitsort::test {
namespace {

using testing::HasSubstr;
using testing::StartsWith;

Outcome match(const std::string& edge_list) {
  const ScratchFolder folder;
  return run_shell(program("heavy_edge_matching") + folder.write("graph", edge_list));
}

TEST(Examples, TheMinimalProgramsSort) {
  EXPECT_EQ(run_shell(program("example_c")).out, "-26 -4 5 9 15 31\n");
  EXPECT_EQ(run_shell("JITSORT_ISA=typo " + program("example_cpp")).out,
            "oak 2.5\nelm 1.5\nash 0.5\n");
}

TEST(Examples, Ips4oHandsItsBaseCasesToJitsort) {
  if (!std::filesystem::exists(JITSORT_BIN_DIR "/base_case"))
    GTEST_SKIP() << "IPS4o is not installed";
  EXPECT_THAT(run_shell(program("base_case")).out,
              testing::MatchesRegex("sorted, with [0-9]{4,} base cases\n"));
}

TEST(Examples, FilesAreListedByThreeColumns) {
  const ScratchFolder folder;
  for (const auto& [name, text] :
       {std::pair{"plain", "1234"}, {"c.txt", "1"}, {"b.txt", "123"}, {"a.txt", "1"}, {"z.c", ""}})
    (void)folder.write(name, text);
  EXPECT_THAT(run_shell(program("list_files") + folder.path("")).out,
              testing::MatchesRegex(" +0  z.c\n +3  b.txt\n +1  a.txt\n +1  c.txt\n +4  plain\n"));
  EXPECT_THAT(run_shell(program("list_files") + folder.path("none")).err,
              HasSubstr("No such file"));
}

TEST(Matching, TakesTheHeaviestFreeEdgeHoweverTheFileIsSaved) {
  const std::string clean = "1 2 1\n1 3 5\n2 3 9\n2 900 0.5\n3 1 4\n2 2 8\n";
  std::string utf16 = "\xff\xfe";
  for (const char c : clean) utf16 += {c, '\0'};
  for (const std::string& text :
       {clean, utf16, "from,to,weight\n" + clean, "%%MatrixMarket matrix\n900 900 6\n" + clean,
        "\xef\xbb\xbf" + clean, "# graph\r\n\r\n% too\n" + clean + "\n\n",
        std::string(
            "1\t2\t1\r\"1\",\"3\",\"+5\"\r 2; 3; 9;\r2  900 5e-1 # light\r,,\r3 1 4\r2 2 8")}) {
    EXPECT_THAT(match(text).out,
                StartsWith("graph      4 vertices, 4 edges\nmatching   2 pairs, weight 5.5\n"))
        << text;
  }
}

TEST(Matching, NamesAMalformedLine) {
  for (const std::string& line : std::vector<std::string>{
           "7", "1 x", "-1 2", "1 2 nan", "1 2 0,5", "1 2 3 4", "1,,2", "1 2 0.5", "from to",
           "1 99999999999999999999", std::string(70000, '1')}) {
    const Outcome outcome = match("# graph\r\n\r\n1 2\r\n" + line + "\r\n");
    EXPECT_EQ(outcome.exit_code, 1);
    EXPECT_THAT(outcome.err, HasSubstr("graph, line 4: ")) << line.substr(0, 30);
  }
  EXPECT_THAT(match("# nothing\n").err, HasSubstr("has no edges"));
  EXPECT_THAT(run_shell(program("heavy_edge_matching") + "/absent").err,
              HasSubstr("cannot read /absent"));
  EXPECT_THAT(run_shell(program("heavy_edge_matching") + "/").err, HasSubstr("cannot read /"));
}

TEST(Matching, GeneratesAGraphWhenNoFileIsNamed) {
  EXPECT_THAT(run_shell(program("heavy_edge_matching")).out,
              testing::AllOf(HasSubstr("30000 vertices"), HasSubstr("std::sort")));
}

TEST(Matching, ReadsTheSnapGraphs) {
  const std::string folder = JITSORT_SOURCE_DIR "/../shared/graphs/";
  if (!std::filesystem::exists(folder)) GTEST_SKIP() << "the SNAP graphs are not in " << folder;
  const auto output_for = [&](const char* name) {
    return run_shell(program("heavy_edge_matching") + '\'' + folder + name + '\'').out;
  };
  EXPECT_THAT(output_for("Wiki-Vote.txt"), HasSubstr(" 7115 vertices, 100762 edges"));
  EXPECT_THAT(output_for("ca-CondMat.txt"), HasSubstr(" 23133 vertices, 93439 edges"));
}

}  // namespace
}  // namespace jitsort::test
