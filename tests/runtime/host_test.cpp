// How the library behaves in someone else's process.
#include <linux/filter.h>
#include <linux/seccomp.h>
#include <pthread.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/syscall.h>
#include <sys/wait.h>

#include <cfenv>
#include <fstream>
#include <utility>

#include "tests/runtime/api_fixture.hpp"

namespace {
thread_local size_t allocations = 0;
thread_local size_t failing_allocation = 0;
}  // namespace

void* operator new(size_t size) {
  void* const memory = ++allocations == failing_allocation ? nullptr : std::malloc(size);
  if (memory == nullptr) throw std::bad_alloc();
  return memory;
}
[[gnu::noinline]] void operator delete(void* memory) noexcept { std::free(memory); }
[[gnu::noinline]] void operator delete(void* memory, size_t) noexcept { std::free(memory); }

namespace jitsort::test {
namespace {

class Host : public Api {
 protected:
  static constexpr int kUnavailable = 77;

  template <class Body>
  static int exit_code_in_child(Body body) {
    const pid_t child = fork();
    if (child == 0) _exit(body());
    int status = 0;
    waitpid(child, &status, 0);
    return WIFEXITED(status) ? WEXITSTATUS(status) : -WTERMSIG(status);
  }

  static bool sorts_a_few_sizes(Type type) {
    return sorts(type, 7) && sorts(type, 150) && sorts(type, 900) && sorts(type, 20000);
  }
};

TEST_F(Host, AChildAndItsParentEachGenerateTheirOwnCode) {
  ASSERT_TRUE(sorts_a_few_sizes(Type::u32));
  EXPECT_EQ(exit_code_in_child([] {
              return sorts_a_few_sizes(Type::u32) && sorts_a_few_sizes(Type::f64) ? 0 : 1;
            }),
            0);
  EXPECT_TRUE(sorts_a_few_sizes(Type::u32));
  EXPECT_TRUE(sorts_a_few_sizes(Type::kv64));
}

TEST_F(Host, NoPageIsWritableAndExecutable) {
  ASSERT_TRUE(sorts_a_few_sizes(Type::u32));
  std::ifstream maps("/proc/self/maps");
  size_t executable = 0;
  for (std::string line; std::getline(maps, line);) {
    EXPECT_THAT(line, testing::Not(testing::HasSubstr(" rwx")));
    executable += line.find(" r-x") != std::string::npos ? 1 : 0;
  }
  EXPECT_GT(executable, 0);
}

bool deny_write_execute() {
  constexpr int kSetMdwe = 65;
  return prctl(kSetMdwe, 1L, 0L, 0L, 0L) == 0;
}

TEST_F(Host, AFileSizeLimitUnderMemoryDenyWriteExecuteRaisesNoSignal) {
  const int code = exit_code_in_child([] {
    const rlimit none{0, 0};
    if (!deny_write_execute() || setrlimit(RLIMIT_FSIZE, &none) != 0) return kUnavailable;
    return sorts_a_few_sizes(Type::kvi32_64) && info().isa == std::string("portable") ? 0 : 1;
  });
  if (code == kUnavailable) GTEST_SKIP() << "this kernel has no PR_SET_MDWE";
  EXPECT_EQ(code, 0);
}

TEST_F(Host, GeneratedCodeRunsUnderMemoryDenyWriteExecute) {
  const std::string level = info().isa;
  const int code = exit_code_in_child([&] {
    if (!deny_write_execute()) return kUnavailable;
    // A kernel that no other test has built.
    force("sort.i16.asc.77.scalar.rss.o2.b4.BN-P.6Cm");
    return sorts(Type::i16, 77) && sorts_a_few_sizes(Type::i16) && info().isa == level ? 0 : 1;
  });
  if (code == kUnavailable) GTEST_SKIP() << "this kernel has no PR_SET_MDWE";
  EXPECT_EQ(code, 0);
}

TEST_F(Host, PortableKernelsServeWhereCodeMayNotBeMapped) {
  const int code = exit_code_in_child([] {
    std::array<sock_filter, 7> rules{
        {BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(seccomp_data, nr)),
         BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, SYS_mmap, 1, 0),
         BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, SYS_mprotect, 0, 3),
         BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(seccomp_data, args[2])),
         BPF_JUMP(BPF_JMP | BPF_JSET | BPF_K, PROT_EXEC, 0, 1),
         BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ERRNO | EPERM),
         BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ALLOW)}};
    const sock_fprog filter{rules.size(), rules.data()};
    if (prctl(PR_SET_NO_NEW_PRIVS, 1L, 0L, 0L, 0L) != 0 ||
        prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER, &filter) != 0) {
      return kUnavailable;
    }
    const bool sorted = sorts_a_few_sizes(Type::kvi32);
    const Info facts = info();
    return sorted && facts.isa == std::string("portable") &&
                   std::string(facts.isa_reason).find("executable memory") != std::string::npos
               ? 0
               : 1;
  });
  if (code == kUnavailable) GTEST_SKIP() << "no seccomp here";
  EXPECT_EQ(code, 0);
}

TEST_F(Host, AFilledSlotAllocatesNothing) {
  init({.types = {Type::kv64, Type::f32}});
  for (const jitsort_type type : {JITSORT_KV64, JITSORT_F32}) {
    for (size_t n = 0; n < 5000; n += 1 + n / 5) {
      std::vector<std::byte> data = Case(type, false, n, Keys(n % kKeysCount), 1).input();
      const size_t before = allocations;
      ASSERT_EQ(jitsort_sort(data.data(), n, type, 0), JITSORT_OK);
      ASSERT_EQ(allocations, before) << n;
    }
  }
}

TEST_F(Host, AFirstCallSortsWhicheverAllocationFails) {
  const Case input(JITSORT_KVF32, false, 300, Keys::random, 1);
  size_t made = SIZE_MAX;
  for (size_t failing = 1; failing <= made; failing += 1 + failing / 10) {
    forget_choices();
    std::vector<std::byte> data = input.input();
    const size_t before = allocations;
    failing_allocation = before + failing;
    const jitsort_status status = jitsort_sort(data.data(), 300, JITSORT_KVF32, 0);
    failing_allocation = 0;
    if (allocations < before + failing) made = allocations - before;
    ASSERT_EQ(status, JITSORT_OK);
    ASSERT_TRUE(input.is_answer(data.data())) << failing;
  }
  EXPECT_GT(made, 10);
}

TEST_F(Host, LargeSortsNeedNoScratchThatTheyCannotGet) {
  init({.types = {Type::u16}, .effort = Effort::estimate});
  const Case input(JITSORT_U16, false, 600'000, Keys::random, 1);
  for (const size_t threads : {1, 2}) {
    for (size_t failing = 1; failing <= (threads == 1 ? 1 : 4); ++failing) {
      std::vector<std::byte> data = input.input();
      const jitsort_threads allowed{sizeof allowed, threads, nullptr, nullptr};
      failing_allocation = allocations + failing;
      const jitsort_status status =
          jitsort_sort_threaded(data.data(), 600'000, JITSORT_U16, 0, &allowed);
      const bool has_failed = allocations >= std::exchange(failing_allocation, 0);
      ASSERT_EQ(status, JITSORT_OK);
      EXPECT_TRUE(has_failed);
      EXPECT_TRUE(input.is_answer(data.data())) << threads << ' ' << failing;
    }
  }
}

TEST_F(Host, TheFloatingPointStateAndErrnoSurviveTuning) {
  const Case input(JITSORT_F64, false, 200, Keys::extremes, 1);
  std::vector<std::byte> data = input.input();
  std::fesetround(FE_UPWARD);
  std::feclearexcept(FE_ALL_EXCEPT);
  errno = EDOM;
  jitsort_sort(data.data(), 200, JITSORT_F64, 0);
  EXPECT_EQ(errno, EDOM);
  EXPECT_EQ(std::fetestexcept(FE_ALL_EXCEPT), 0);
  EXPECT_EQ(std::fegetround(), FE_UPWARD);
  std::fesetround(FE_TONEAREST);
  EXPECT_TRUE(input.is_answer(data.data()));
}

TEST_F(Host, NoCandidateHeedsFlushToZeroOrRaisesAFlag) {
  std::fenv_t normal;
  std::fegetenv(&normal);
  std::fenv_t flushing = normal;
#if defined(__x86_64__)
  flushing.__mxcsr |= 0x8040;
#else
  flushing.__fpcr |= 1 << 24;
#endif
  for (const jitsort_type type : {JITSORT_F32, JITSORT_F64}) {
    for (const std::string& kernel : candidates(Type{type}, 13)) {
      force(kernel);
      for (uint64_t seed = 0; seed < 200; ++seed) {
        const Case input(type, false, 13, seed % 4 == 0 ? Keys::extremes : Keys::one_extreme, seed);
        ASSERT_TRUE(input.is_sorted_by([&](void* data, size_t n) {
          std::fesetenv(&flushing);
          std::feclearexcept(FE_ALL_EXCEPT);
          jitsort_sort(data, n, type, 0);
          EXPECT_EQ(std::fetestexcept(FE_ALL_EXCEPT), 0) << kernel;
          std::fesetenv(&normal);
        })) << kernel;
      }
    }
  }
}

TEST_F(Host, SortsAndTunesWithin64KiBOfStack) {
  // A larger stack, filled with a pattern, shows how deep the library went.
  constexpr std::byte kUntouched{0xa5};
  std::vector<std::byte> stack(1 << 20, kUntouched);
  static const std::byte* top = nullptr;
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstack(&attributes, stack.data(), stack.size());
  const auto body = [](void*) -> void* {
    top = static_cast<const std::byte*>(__builtin_frame_address(0));
    for (const char* level : {"scalar", ""}) {
      configure({.isa = level});
      for (int keys = 0; keys < kKeysCount; ++keys) {
        for (const size_t n : {500, 1000, 100'000}) {
          EXPECT_TRUE(sorts(Type::kvf64, n, Keys(keys)));
          EXPECT_TRUE(sorts(Type::u64, n, Keys(keys)));
        }
      }
    }
    return nullptr;
  };
  pthread_t thread{};
  ASSERT_EQ(pthread_create(&thread, &attributes, body, nullptr), 0);
  pthread_join(thread, nullptr);
  pthread_attr_destroy(&attributes);
  const auto deepest =
      std::ranges::find_if(stack, [](std::byte byte) { return byte != kUntouched; });
  EXPECT_THAT(top - &*deepest, testing::AllOf(testing::Gt(16 << 10), testing::Lt(64 << 10)));
}

TEST_F(Host, SortsAtExit) {
  EXPECT_EQ(exit_code_in_child([] {
              std::atexit([] {
                std::array<int64_t, 3> values{3, 1, 2};
                sort(values);
                _exit(values == std::array<int64_t, 3>{1, 2, 3} ? 0 : 1);
              });
              choice(Type::i64, 2);
              std::exit(2);
              return 3;
            }),
            0);
}

}  // namespace
}  // namespace jitsort::test
