// The pages that hold generated code.
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/resource.h>

#include <filesystem>
#include <fstream>

#include "tests/hosts/fixture.hpp"
#include "tests/support/every_call.hpp"
#include "tests/support/process.hpp"
#include "tests/support/sandbox.hpp"

namespace jitsort::test {
namespace {

struct Mappings {
  size_t count = 0;
  size_t code_bytes = 0;  // executable, and of no file on disk
  size_t shared_code = 0;
  size_t writable_code = 0;
};

Mappings read_mappings() {
  Mappings found;
  std::ifstream maps("/proc/self/maps");
  for (std::string line; std::getline(maps, line); ++found.count) {
    const std::string access = line.substr(line.find(' ') + 1, 4);
    if (access[2] != 'x') continue;
    found.writable_code += access[1] == 'w' ? 1 : 0;
    found.shared_code += access[3] == 's' ? 1 : 0;
    if (line.find_first_of("/[") != std::string::npos && line.find("memfd") == std::string::npos)
      continue;
    found.code_bytes +=
        std::stoull(line.substr(line.find('-') + 1), nullptr, 16) - std::stoull(line, nullptr, 16);
  }
  return found;
}

bool deny_write_execute() {
  constexpr int kSetMdwe = 65;
  return prctl(kSetMdwe, 1L, 0L, 0L, 0L) == 0;
}

// While it lasts, the process can open nothing.
class WithoutDescriptors {
 public:
  WithoutDescriptors() {
    getrlimit(RLIMIT_NOFILE, &usual_);
    const rlimit none{0, usual_.rlim_max};
    setrlimit(RLIMIT_NOFILE, &none);
  }
  WithoutDescriptors(const WithoutDescriptors&) = delete;
  WithoutDescriptors& operator=(const WithoutDescriptors&) = delete;
  ~WithoutDescriptors() { setrlimit(RLIMIT_NOFILE, &usual_); }

 private:
  rlimit usual_{};
};

// Counts the messages that contain `text`.
struct LogWatch {
  explicit LogWatch(const char* wanted) : text(wanted) {
    const auto hear = [](const char*, const char* message, void* self) {
      auto& watch = *static_cast<LogWatch*>(self);
      watch.count += std::strstr(message, watch.text) != nullptr ? 1 : 0;
    };
    configure({.log_level = "info", .log = hear, .log_user = this});
  }

  const char* text;
  size_t count = 0;
};

class CodeMemory : public Host {
 protected:
  template <class Body>
  static void expect_child_succeeds(Body body) {
    const int code = exit_code_in_child(body);
    if (code == kUnavailable) GTEST_SKIP() << "this kernel lacks the restriction";
    EXPECT_EQ(code, 0);
  }

  // Every call's results, for 64-bit floats; nothing if one fails.
  static std::vector<std::byte> all_results() {
    std::vector<std::byte> all;
    for (const Call& call : every_call(JITSORT_F64, JITSORT_DESCENDING, 3000)) {
      std::vector<std::byte> data = Case(JITSORT_F64, true, 3000, Keys::one_extreme, 1).input();
      data.resize(2 * data.size());
      // In a child, a failed expectation would go unseen.
      if (call.run(data.data(), &data[data.size() / 2]) != JITSORT_OK) return {};
      all.insert(all.end(), data.begin(), data.end());
    }
    return all;
  }
};

TEST_F(CodeMemory, IsNeverWritableAndExecutableOrShared) {
  ASSERT_TRUE(sorts_a_few_sizes(Type::u32));
  const Mappings mappings = read_mappings();
  EXPECT_GT(mappings.code_bytes, 0);
  EXPECT_EQ(mappings.writable_code + mappings.shared_code, 0);
  // Not for an instant, either.
  expect_child_succeeds([] {
    if (!filter_mappings(PROT_WRITE | PROT_EXEC, SECCOMP_RET_KILL_PROCESS)) return kUnavailable;
    return sorts_a_few_sizes(Type::kvf32_64) ? 0 : 1;
  });
}

TEST_F(CodeMemory, RunsUnderMemoryDenyWriteExecuteAndLeaksNoDescriptor) {
  const std::string level = info().isa;
  expect_child_succeeds([&] {
    const auto descriptors = [] {
      return std::distance(std::filesystem::directory_iterator("/proc/self/fd"), {});
    };
    const auto before = descriptors();
    if (!deny_write_execute()) return kUnavailable;
    // A kernel that no other test has built.
    force("sort.i16.asc.77.scalar.rss.o2.b4.BN-P.6Cm");
    if (!sorts(Type::i16, 77) || !sorts_a_few_sizes(Type::i16) || info().isa != level) return 1;
    return descriptors() == before && read_mappings().shared_code == 0 ? 0 : 2;
  });
}

TEST_F(CodeMemory, FirstCallsWithoutADescriptorAreLoggedAndSeldomRetried) {
  expect_child_succeeds([] {
    if (!deny_write_execute()) return kUnavailable;
    const LogWatch failures("cannot tune");
    const WithoutDescriptors shortage;
    for (int call = 0; call < 500; ++call) {
      if (!sorts(Type::kvi32_64, 13)) return 1;
    }
    return failures.count >= 1 && failures.count < 50 ? 0 : 2;
  });
}

TEST_F(CodeMemory, ASortTunesOnceDescriptorsAreFreeAgain) {
  const std::string level = info().isa;
  expect_child_succeeds([&] {
    if (!deny_write_execute()) return kUnavailable;
    const LogWatch selections("items (quick)");
    const auto tells_of_shortage = [] {
      return std::strstr(info().isa_reason, "open files") != nullptr;
    };
    if (const WithoutDescriptors shortage; !sorts(Type::kvi32_64, 13) || !tells_of_shortage())
      return 1;
    // Asking must not settle the matter either.
    jitsort_choice asked{};
    asked.struct_size = sizeof asked;
    if (const WithoutDescriptors shortage;
        jitsort_get_choice(14, JITSORT_KVI32_64, 0, &asked) == JITSORT_OK)
      return 5;
    if (selections.count != 0) return 2;
    std::array<Pair<int32_t, uint64_t>, 13> pairs{};
    while (selections.count == 0) sort(pairs);
    if (!sorts(Type::kvi32_64, 13)) return 3;
    return info().isa == level && !tells_of_shortage() ? 0 : 4;
  });
}

TEST_F(CodeMemory, ASandboxThatAllowsNoDescriptorEverLowersTheLevel) {
  expect_child_succeeds([] {
    if (!deny_write_execute()) return kUnavailable;
    const rlimit none{0, 0};
    if (setrlimit(RLIMIT_NOFILE, &none) != 0 || !sorts(Type::kvi32_64, 13)) return 1;
    return info().isa == std::string("portable") ? 0 : 2;
  });
}

TEST_F(CodeMemory, AnInitWithoutADescriptorChoosesStopgapsThatTheNextReplaces) {
  const ScratchFolder folder;
  expect_child_succeeds([&] {
    if (!deny_write_execute()) return kUnavailable;
    const Options options{.types = {Type::bf16}, .effort = Effort::estimate, .argsorts = true};
    const auto is_starter = [] { return choice(Type::bf16, 200).origin == std::string("starter"); };
    if (const WithoutDescriptors shortage; init(options), !is_starter()) return 1;
    save_profile(folder.path("p"));
    if (!sorts_a_few_sizes(Type::bf16) || folder.read("p").find("bf16") != std::string::npos)
      return 2;
    init(options);
    return is_starter() ? 3 : 0;
  });
}

TEST_F(CodeMemory, AProfileThatCouldNotBeOpenedIsReadLater) {
  const ScratchFolder folder;
  choice(Type::u32, 5);
  save_profile(folder.path("p"));
  forget_choices();
  {
    const WithoutDescriptors shortage;
    configure({.profile = folder.path("p")});
    ASSERT_THAT(info().profile_status, testing::StartsWith("ignored"));
  }
  EXPECT_STREQ(choice(Type::u32, 5).origin, "profile");
}

TEST_F(CodeMemory, TheLogSaysThatPerfCannotNameCodeInAFile) {
  expect_child_succeeds([] {
    if (!deny_write_execute()) return kUnavailable;
    const LogWatch warnings("perf ignores");
    configure({.perf_map = true});
    force("sort.i16.asc.78.scalar.rss.o2.b3.BN-L.2CPp");
    std::filesystem::remove("/tmp/perf-" + std::to_string(getpid()) + ".map");
    return warnings.count == 1 ? 0 : 1;
  });
}

TEST_F(CodeMemory, AFileSizeLimitUnderMemoryDenyWriteExecuteRaisesNoSignal) {
  expect_child_succeeds([] {
    const rlimit none{0, 0};
    if (!deny_write_execute() || setrlimit(RLIMIT_FSIZE, &none) != 0) return kUnavailable;
    return sorts_a_few_sizes(Type::kvi32_64) && info().isa == std::string("portable") ? 0 : 1;
  });
}

TEST_F(CodeMemory, WhereItIsDeniedStartersGiveTheSameBytes) {
  const std::string level = info().isa;
  const std::vector<std::byte> expected = all_results();
  ASSERT_FALSE(expected.empty());
  forget_choices();
  expect_child_succeeds([&] {
    if (!deny_executable_memory()) return kUnavailable;
    if (!sorts_a_few_sizes(Type::kvi32) || all_results() != expected) return 1;
    const Info facts = info();
    init({.types = {Type::f64}, .effort = Effort::thorough, .retune = true});
    const Choice serving = choice(Type::f64, 100);
    if (serving.origin != std::string("starter") ||
        std::strstr(serving.kernel, level.c_str()) == nullptr || all_results() != expected)
      return 3;
    force(serving.kernel);
    if (!sorts(Type::f64, 100)) return 4;
    return facts.isa == std::string("portable") &&
                   std::strstr(facts.isa_reason, "executable memory") != nullptr
               ? 0
               : 2;
  });
}

TEST_F(CodeMemory, ASaveAfterItIsDeniedHoldsPortableKernelsAlone) {
  const ScratchFolder folder;
  init({.types = {Type::u32}, .effort = Effort::estimate});
  expect_child_succeeds([&] {
    if (!deny_executable_memory()) return kUnavailable;
    if (!sorts_a_few_sizes(Type::kvi64)) return 1;
    choice(Type::kvi64, 5, Order::ascending, Purpose::rows);
    save_profile(folder.path("p"));
    const std::string text = folder.read("p");
    return text.find("rows.kvi64") != std::string::npos && text.find(" sort.") == std::string::npos
               ? 0
               : 2;
  });
}

TEST_F(CodeMemory, ASaveThatFindsItDeniedLeavesTheHigherLevelsProfileAlone) {
  const ScratchFolder folder;
  const Outcome outcome =
      run_shell("XDG_CACHE_HOME=" + folder.path("") + ' ' + program("first_call") + "save");
  if (outcome.exit_code == kUnavailable) GTEST_SKIP() << "there is no seccomp here";
  EXPECT_EQ(outcome.exit_code, 0);
  for (const auto& file : std::filesystem::directory_iterator(folder.path("jitsort")))
    EXPECT_THAT(file.path().string(), testing::EndsWith("-portable.profile"));
}

TEST_F(CodeMemory, ASaveWithoutADescriptorLeavesTheSlotsInUseToBeTunedLater) {
  const ScratchFolder folder;
  expect_child_succeeds([&] {
    if (!deny_write_execute()) return kUnavailable;
    configure({.autotune = "on"});
    std::array<Pair<float, uint64_t>, 15> pairs{};
    sort(pairs);
    if (const WithoutDescriptors shortage;
        jitsort_save_profile(folder.path("p").c_str()) == JITSORT_OK)
      return 1;
    for (LogWatch selections("items (quick)"); selections.count == 0;) sort(pairs);
    return 0;
  });
}

TEST_F(CodeMemory, LosingCandidatesAreFreed) {
  const size_t before = read_mappings().code_bytes;
  init({.types = {Type::i64}, .order = Order::ascending, .effort = Effort::thorough});
  const size_t winners = choice(Type::i64, 2).total_code_bytes;
  EXPECT_LT(read_mappings().code_bytes - before, winners + winners / 10 + sysconf(_SC_PAGESIZE));
}

TEST_F(CodeMemory, EndlessLayoutsAndShapesStopAddingToIt) {
  EXPECT_EQ(exit_code_in_child([] {
              init({.types = {Type::u32}, .effort = Effort::estimate, .argsorts = true});
              const size_t tuned = read_mappings().code_bytes;
              std::vector<uint32_t> keys(1 << 15);
              for (size_t size = 4; size < 3000; ++size)
                sort_records(keys.data(), 40, {size, size / 2 - 2, Type::u32});
              if (read_mappings().code_bytes != tuned) return 1;

              std::ranges::generate(keys, std::minstd_rand());
              std::vector<uint32_t> out(keys.size());
              size_t full = 0;
              for (size_t n = 2; n <= 20; ++n) {
                std::vector<uint32_t> sorted(keys.begin(), keys.begin() + ptrdiff_t(n));
                std::ranges::sort(sorted);
                for (size_t first = 0; first < n; ++first) {
                  for (size_t count = 1; first + count <= n; ++count) {
                    select_rows(keys.data(), 16, n, first, count, out.data());
                    if (!std::equal(&out[0], &out[count], &sorted[first])) return 2;
                  }
                }
                if (n == 15) full = read_mappings().code_bytes;  // 679 shapes so far
              }
              return full > tuned && read_mappings().code_bytes == full ? 0 : 3;
            }),
            0);
}

TEST_F(CodeMemory, StopsAt256MiBAndSortingGoesOn) {
  const std::string level = info().isa == std::string("avx512") ? "avx2" : info().isa;
  if (kIsEmulated || level == "scalar") GTEST_SKIP() << "it generates 20,000 vector kernels";
  EXPECT_EQ(exit_code_in_child([&] {
              // Each range of sizes is another kernel.
              jitsort_status status = JITSORT_OK;
              for (size_t max = 64; max > 8 && status != JITSORT_ERROR_UNSUPPORTED; --max) {
                for (size_t i = 0; i < 34 * (max - 8) && status != JITSORT_ERROR_UNSUPPORTED; ++i) {
                  const std::string name = std::string("sort.") + jitsort_type_name(int(i % 17)) +
                                           (i / 17 % 2 == 0 ? ".asc." : ".desc.") +
                                           std::to_string(8 + i / 34) + '-' + std::to_string(max) +
                                           '.' + level + ".bitonic.v128.r32";
                  status = jitsort_force(name.c_str());
                }
              }
              if (status != JITSORT_ERROR_UNSUPPORTED ||
                  std::strstr(jitsort_last_error(), "256 MiB") == nullptr)
                return 1;
              const Mappings mappings = read_mappings();
              if (mappings.code_bytes > size_t{256} << 20 || mappings.count > 20'000) return 2;
              return sorts_a_few_sizes(Type::kvf64) &&
                             std::strstr(info().isa_reason, "256 MiB") != nullptr
                         ? 0
                         : 3;
            }),
            0);
}

}  // namespace
}  // namespace jitsort::test
