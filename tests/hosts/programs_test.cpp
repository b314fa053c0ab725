// Whole programs round the library.
#include <sys/stat.h>

#include <filesystem>
#include <fstream>

#include "tests/hosts/fixture.hpp"
#include "tests/support/process.hpp"

namespace jitsort::test {
namespace {

using testing::HasSubstr;
using testing::Not;

TEST_F(Host, LoadingDoesNothingAndUnloadingLeaksNothing) {
  const Outcome outcome = run_shell(program("plugin_host") + JITSORT_LIBRARY);
  EXPECT_EQ(outcome.out + outcome.err, "ok\n");
}

TEST_F(Host, FirstCallsMapNoCodeAndReadNoFile) {
  const int exit_code = run_shell(program("first_call")).exit_code;
  if (exit_code == kUnavailable) GTEST_SKIP() << "there is no seccomp here";
  EXPECT_EQ(exit_code, 0);
  EXPECT_NE(run_shell("JITSORT_AUTOTUNE=eager " + program("first_call")).exit_code, 0);
}

TEST_F(Host, AForkDuringTheFirstCallWaitsForIt) {
  EXPECT_EQ(run_shell(program("fork_host") + JITSORT_LIBRARY " early").out,
            "1 2 3, the isa option asks for portable\n");
}

TEST_F(Host, AForkWaitsForTuningBeforeItTakesTheHostsLocks) {
  EXPECT_EQ(run_shell(program("fork_host") + JITSORT_LIBRARY " logger").out,
            "1 2 3, the isa option asks for portable\n");
}

TEST_F(Host, AChildStartsAfreshIfTheLibraryWasLoadedDuringItsFork) {
  EXPECT_EQ(run_shell(program("fork_host") + JITSORT_LIBRARY " late").out,
            "1 2 3, the highest that this CPU has\n");
}

TEST_F(Host, ANeighbourKeepsItsAsmjitAndSpdlogAndSortsOutsideMain) {
  const Outcome outcome = run_shell(program("neighbour"));
  EXPECT_EQ(outcome.exit_code, 0);
  EXPECT_EQ(outcome.out, "constructed 1\nhost: the answer is 42\ndestroyed 6\n");
  EXPECT_THAT(outcome.err, testing::AllOf(HasSubstr("selected sort.u32"), Not(HasSubstr("host:"))));
}

TEST_F(Host, ASetgidProgramIgnoresTheEnvironment) {
  // Set-group-ID puts the loader in the same secure mode as set-user-ID, and keeps the build
  // readable.
  const ScratchFolder folder;
  const std::string probe = folder.path("probe");
  std::filesystem::copy_file(JITSORT_BIN_DIR "/probe", probe);
  const std::string settings =
      "JITSORT_ISA=portable JITSORT_LOG=info JITSORT_PROFILE=/my.profile JITSORT_DUMP=" +
      folder.path("dump") + ' ';
  if (kIsEmulated || chown(probe.c_str(), getuid(), getgid() + 1) != 0)
    GTEST_SKIP() << "this user cannot make one";
  chmod(probe.c_str(), 02750);
  const Outcome outcome = run_shell(settings + probe);
  if (outcome.out.ends_with("secure 0\n")) GTEST_SKIP() << "set-group-ID has no effect here";
  EXPECT_EQ(outcome.out + outcome.err,
            "level " + std::string(info().isa) + "\nprofile \nsecure 1\n");
  EXPECT_FALSE(std::filesystem::exists(folder.path("dump")));

  chmod(probe.c_str(), 0750);
  EXPECT_EQ(run_shell(settings + probe).out, "level portable\nprofile /my.profile\nsecure 0\n");
}

TEST_F(Host, ThePerfMapNamesEachKernelWhereItLies) {
  const std::string kernel = "sort.i32.desc.11.scalar.network.BN-P.2CPm";
  EXPECT_EQ(exit_code_in_child([&] {
              const std::string path = "/tmp/perf-" + std::to_string(getpid()) + ".map";
              std::filesystem::remove(path);
              force(kernel);
              if (std::filesystem::exists(path)) return 1;
              configure({.perf_map = true});
              std::ifstream map(path);
              std::filesystem::remove(path);
              uintptr_t address = 0;
              size_t size = 0;
              std::string name;
              while (map >> std::hex >> address >> size >> name && name != kernel) continue;
              // NOLINTNEXTLINE(performance-no-int-to-ptr)
              return name == kernel && std::string(reinterpret_cast<const char*>(address), size) ==
                                           dump(kernel, DumpFormat::bytes)
                         ? 0
                         : 2;
            }),
            0);
}

TEST_F(Host, GdbReachesTheCallerFromEveryInstruction) {
  if (kIsEmulated ||
      run_shell("gdb -batch -ex run true").out.find("exited normally") == std::string::npos)
    GTEST_SKIP() << "gdb cannot run programs here";
  const ScratchFolder folder;
  // Saved registers, calls, a scalar frame, a vector frame, and a jump out of the middle.
  std::vector<std::string> probes{"sort.kv64.asc.7.scalar.network.Best.4Cm 11 7",
                                  "sort.u32.asc.5.scalar.network.BN-R.4Cm 2 5",
                                  "sort.kv64.asc.3.scalar.network.Best.2CPm 11 3"};
  if (const std::string level = info().isa; level != "scalar") {
    probes.push_back("sort.kv64.asc.31-32." + std::string(level == "neon" ? "neon" : "avx2") +
                     ".bitonic.v128.r16 11 32");
  }
  const std::string steps = folder.write(
      "steps",
      "break sort_again\nrun\nset $left = 250\nwhile $left-- > 0\nbacktrace\nstepi\nend\n");
  const std::string gdb = "gdb -nx -batch -x " + steps + " --args " + program("probe");
  for (const std::string& probe : probes) {
    std::istringstream lines(run_shell(gdb + probe).out);
    size_t in_kernel = 0;
    size_t reached_main = 0;
    bool is_in_kernel = false;
    for (std::string line; std::getline(lines, line);) {
      if (line.starts_with("#0"))
        in_kernel += (is_in_kernel = line.find(" in sort.") != std::string::npos) ? 1 : 0;
      if (line.starts_with('#') && is_in_kernel) {
        ASSERT_THAT(line, Not(HasSubstr("??"))) << probe;
        reached_main += line.find(" main ") != std::string::npos ? 1 : 0;
      }
    }
    EXPECT_GT(in_kernel, 30) << probe;
    EXPECT_EQ(reached_main, in_kernel) << probe;
  }
}

#ifdef JITSORT_SPOILER
TEST_F(Host, VerifyFindsOneWrongResultAmongAllZeroOneInputs) {
  const std::string verify = program("jitsort") + "verify --type u32 --order asc --up-to 13";
  for (const auto& [function, kernel] : {std::pair{"jitsort_sort", ": sort.u32.asc."},
                                         {"jitsort_sort_by_key", ": by-key.u32.asc."},
                                         {"jitsort_select_rows", ": select.u32.asc."}}) {
    if (info().isa == std::string("scalar") && function != std::string("jitsort_sort")) continue;
    const Outcome spoilt =
        run_shell("SPOIL=" + std::string(function) + " LD_PRELOAD=" JITSORT_SPOILER " " + verify);
    EXPECT_EQ(spoilt.exit_code, 1);
    EXPECT_THAT(spoilt.err, testing::AllOf(HasSubstr(kernel),
                                           HasSubstr("fails on zero-one input 4661 of 13 items")));
  }
  EXPECT_THAT(run_shell(verify).out, HasSubstr("All results are right"));
}
#endif

}  // namespace
}  // namespace jitsort::test
