// Threads, forks, stacks, and the state that a call must leave alone.
#include <pthread.h>
#include <sys/mman.h>

#include <atomic>
#include <cfenv>
#include <csignal>
#include <thread>

#include "tests/hosts/fixture.hpp"
#include "tests/support/every_call.hpp"
#include "tests/support/process.hpp"

namespace jitsort::test {
namespace {

TEST_F(Host, AChildAndItsParentEachGenerateTheirOwnCode) {
  ASSERT_TRUE(sorts_a_few_sizes(Type::u32));
  EXPECT_EQ(exit_code_in_child([] {
              return sorts_a_few_sizes(Type::u32) && sorts_a_few_sizes(Type::f64) ? 0 : 1;
            }),
            0);
  EXPECT_TRUE(sorts_a_few_sizes(Type::u32));
  EXPECT_TRUE(sorts_a_few_sizes(Type::kv64));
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

template <class Body>
void run_on_stack(std::span<std::byte> stack, Body body) {
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstack(&attributes, stack.data(), stack.size());
  pthread_t thread{};
  ASSERT_EQ(
      pthread_create(
          &thread, &attributes,
          [](void* erased) -> void* { return (*static_cast<Body*>(erased))(), nullptr; }, &body),
      0);
  pthread_join(thread, nullptr);
  pthread_attr_destroy(&attributes);
}

// A larger stack, filled with a pattern, shows how deep the library went.
size_t stack_taken_by(const std::function<jitsort_status()>& call) {
  static constexpr std::byte kUntouched{0xa5};
  static const std::vector<std::byte> clean(1 << 18, kUntouched);
  std::vector<std::byte> stack = clean;
  const std::byte* top = nullptr;
  run_on_stack(stack, [&] {
    top = static_cast<const std::byte*>(__builtin_frame_address(0));
    EXPECT_EQ(call(), JITSORT_OK);
  });
  constexpr size_t kStep = 256;
  size_t lowest = 0;
  while (std::memcmp(&stack[lowest], clean.data(), kStep) == 0) lowest += kStep;
  return top - &stack[lowest];
}

// Whichever the tuner picks. These two calls have the most stack of their own beneath a kernel.
TEST_F(Host, NoCandidateTakesSegmentsOrColumnsPast64KiBOfStack) {
  for (const jitsort_type type : {JITSORT_F64, JITSORT_KVF64}) {
    for (const size_t n : {250, 500, 1000, 3000}) {
      const std::array<size_t, 2> offsets{0, n};
      for (const std::string& kernel : candidates(Type{type}, n)) {
        force(kernel);
        for (const Keys keys : {Keys::outliers, Keys::one_last, Keys::mostly_one}) {
          std::vector<std::byte> segment = Case(type, false, n, keys, 1).input();
          std::vector<std::byte> columns = Case(type, false, 2 * n, keys, 1).input();
          const auto sort_both = [&] {
            return jitsort_sort_segments(segment.data(), n, offsets.data(), JITSORT_U64, 1, type, 0,
                                         nullptr) |
                   jitsort_sort_columns(columns.data(), n, 2, 2, type, 0, nullptr);
          };
          ASSERT_LT(stack_taken_by(sort_both), 64 << 10) << kernel;
        }
      }
    }
  }
}

// At each level, most keys are one value. The innermost ones are runs, whose merge is deep too.
TEST_F(Host, NestedDominantKeysDoNotDeepenAnArgsort) {
  configure({.autotune = "off"});
  std::mt19937 random;
  std::vector<int64_t> keys(6000);
  for (size_t i = 0; i < keys.size(); ++i)
    keys[i] = 10 + static_cast<int64_t>(i % 2000 * 3 + i / 2000);
  std::vector<size_t> depths;
  for (int64_t level = 0; level < 3; ++level) {
    std::vector<int64_t> wider(6 * keys.size(), level);
    for (size_t i = 0; i < keys.size(); ++i) wider[6 * i + random() % 6] = keys[i];
    keys = std::move(wider);
    std::vector<uint32_t> order(keys.size());
    depths.push_back(stack_taken_by([&] {
      return jitsort_argsort(keys.data(), keys.size(), order.data(), JITSORT_U32, JITSORT_I64, 0);
    }));
    EXPECT_TRUE(std::ranges::is_sorted(order, {}, [&](uint32_t i) { return keys[i]; }));
  }
  EXPECT_LT(std::ranges::max(depths), 54 << 10);
}

TEST_F(Host, EveryCallSortsAndTunesWithin64KiBOfStack) {
  size_t deepest = 0;
  const auto measure = [&](const char* what, auto call) {
    const size_t depth = stack_taken_by(call);
    EXPECT_LT(depth, 64 << 10) << what << ' ' << info().isa;
    deepest = std::max(deepest, depth);
  };
  for (const char* level : {"", "avx2", "scalar"}) {
    configure({.isa = level});
    for (const jitsort_type type : {JITSORT_F64, JITSORT_KVF64, JITSORT_U8, JITSORT_U128}) {
      for (const Keys keys : {Keys::random, Keys::outliers, Keys::mostly_one, Keys::runs}) {
        for (const size_t n : {1000, 20'000}) {
          const Case input(type, false, n, keys, 1);
          for (const Call& call : every_call(type, 0, n)) {
            if (is_pair(type) && call.name == std::string("sort_records")) continue;
            std::vector<std::byte> data = input.input();
            std::vector<std::byte> out(8 * n);
            measure(call.name, [&] { return call.run(data.data(), out.data()); });
          }
        }
      }
    }
  }
  EXPECT_GT(deepest, 16 << 10);
  RecordProperty("deepest", static_cast<int>(deepest));
}

TEST_F(Host, ATuningOfLongArraysDoesNotGoOnBeneathACallForShortOnes) {
  configure({.autotune = "on"});
  constexpr size_t kSize = 200'000;
  const std::vector<std::byte> input = Case(JITSORT_F64, false, kSize, Keys::random, 1).input();
  std::vector<uint32_t> offsets(kSize / 20);
  for (uint32_t i = 0; i < offsets.size(); ++i) offsets[i] = 20 * i;
  // Enough to start the tuning, and too few to end it.
  for (int i = 0; i < 30; ++i) jitsort_sort(std::vector(input).data(), kSize, JITSORT_F64, 0);
  ASSERT_STREQ(choice(Type::f64, kSize).origin, "starter");
  const auto sort_segments = [&] {
    return jitsort_sort_segments(std::vector(input).data(), kSize, offsets.data(), JITSORT_U32,
                                 offsets.size() - 1, JITSORT_F64, 0, nullptr);
  };
  for (int i = 0; i < 70; ++i) ASSERT_LT(stack_taken_by(sort_segments), 64 << 10);
}

TEST_F(Host, TheQuantilesOfALongLineLeaveRoomOnTheStackForTheSortOfTheirSample) {
  configure({.autotune = "off"});
  const std::vector<std::byte> keys = Case(JITSORT_F64, false, 140'000, Keys::random, 1).input();
  std::vector<double> q(16);
  for (size_t i = 0; i < q.size(); ++i) q[i] = double(i + 1) / 17;
  const size_t depth = stack_taken_by([&] {
    quantiles_axis(reinterpret_cast<const double*>(keys.data()), {{140'000}}, q,
                   std::vector(q).data());
    return JITSORT_OK;
  });
  // A step of tuning adds a few KiB.
  EXPECT_LT(depth, 58 << 10);
}

TEST_F(Host, AStackThatIsTooSmallFaultsAtItsGuardPage) {
  if (kIsEmulated)
    GTEST_SKIP() << "the smallest stack on AArch64 is 128 KiB, which every call fits";
  // Below the guard page lies someone else's memory.
  constexpr size_t kBelow = 64 << 10;
  const auto page = static_cast<size_t>(sysconf(_SC_PAGESIZE));
  const size_t size = kBelow + page + PTHREAD_STACK_MIN;
  auto* const memory = static_cast<std::byte*>(
      mmap(nullptr, size, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0));
  mprotect(memory + kBelow, page, PROT_NONE);
  force("sort.kv64.asc.2-512.scalar.rss.o3.b2.Best.4Cm");
  std::vector<std::byte> data = Case(JITSORT_KV64, false, 200, Keys::random, 1).input();
  const int code = exit_code_in_child([&] {
    run_on_stack({memory + kBelow + page, size - kBelow - page},
                 [&] { jitsort_sort(data.data(), 200, JITSORT_KV64, 0); });
    return 0;
  });
  EXPECT_TRUE(code == -SIGSEGV || size - kBelow > 64 << 10) << code;
  EXPECT_EQ(std::count(memory, memory + kBelow, std::byte{0}), kBelow);
  munmap(memory, size);
}

TEST_F(Host, AForkWhileAnotherThreadTunesLeavesBothSidesWorking) {
  std::atomic<size_t> slots_tuned = 0;
  std::atomic<bool> stop = false;
  std::jthread tuning([&] {
    while (!stop) {
      init({.types = {Type::u32},
            .order = Order::ascending,
            .retune = true,
            .progress = [&](Type, size_t, size_t) { ++slots_tuned; }});
      usleep(500);  // the lock is not fair
    }
  });
  for (const Type type : {Type::f64, Type::kv32, Type::i16}) {
    for (const size_t before = slots_tuned; slots_tuned < before + 3;) std::this_thread::yield();
    EXPECT_EQ(exit_code_in_child([&] {
                alarm(kIsEmulated ? 60 : 10);
                return sorts_a_few_sizes(type) && sorts_a_few_sizes(Type::u32) ? 0 : 1;
              }),
              0);
  }
  stop = true;
  EXPECT_TRUE(sorts_a_few_sizes(Type::kv32));
}

TEST_F(Host, SavesAtOnceAllCountAndAKilledOneLeavesAWholeFile) {
  const ScratchFolder folder;
  const std::string path = folder.path("shared.profile");
  const auto start_saver = [&](Type type, size_t saves) {
    const pid_t child = fork();
    if (child != 0) return child;
    init({.types = {type}, .effort = Effort::estimate});
    for (size_t i = 0; i < saves; ++i) save_profile(path);
    _exit(0);
  };
  const auto status = [&] {
    configure({.profile = path});
    return std::string(info().profile_status);
  };
  const std::array types{Type::u32, Type::i32, Type::f32, Type::u64, Type::i64, Type::f64};
  for (const Type type : types) start_saver(type, 1);
  while (wait(nullptr) > 0) continue;
  const std::string whole = "loaded, " + std::to_string(types.size() * 2 * 54) + " choices";
  EXPECT_EQ(status(), whole);

  const pid_t saver = start_saver(Type::u32, SIZE_MAX);
  for (int i = 0; i < 300; ++i) {
    // A stopped process has left the file as a killed one would.
    kill(saver, SIGSTOP);
    waitpid(saver, nullptr, WUNTRACED);
    EXPECT_EQ(status(), whole);
    kill(saver, SIGCONT);
    usleep(300);
  }
  kill(saver, SIGKILL);
  waitpid(saver, nullptr, 0);
  EXPECT_EQ(status(), whole);
}

TEST_F(Host, CountsAndOffsetsPass32Bits) {
  constexpr size_t kCount = (size_t{1} << 32) + 4096;
  if (kIsEmulated || size_t(sysconf(_SC_PHYS_PAGES)) * sysconf(_SC_PAGESIZE) < 4 * kCount)
    GTEST_SKIP() << "it needs 8 GiB, and half the memory at most";
  auto* const keys =
      static_cast<uint16_t*>(mmap(nullptr, 2 * kCount, PROT_READ | PROT_WRITE,
                                  MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0));
  madvise(keys, 2 * kCount, MADV_HUGEPAGE);
  uint16_t* const end = keys + kCount;
  const auto ending = [&] { return std::vector<uint16_t>(end - 3, end); };
  end[-9] = 7;
  sort_segments(keys, std::array<uint64_t, 2>{kCount - 9, kCount - 1}.data(), 1);
  EXPECT_THAT(ending(), testing::ElementsAre(0, 7, 0));
  end[-16] = 9;
  sort_rows(keys, kCount / 16, 16);
  EXPECT_THAT(ending(), testing::ElementsAre(0, 7, 9));
  keys[5] = 8;
  sort(keys, kCount);
  EXPECT_THAT(ending(), testing::ElementsAre(7, 8, 9));
  keys[0] = 10;
  select(keys, kCount, kCount - 1);
  EXPECT_EQ(end[-1], 10);
  uint64_t largest = 0;
  top_k_rows(keys, 1, kCount, 1, nullptr, &largest);
  EXPECT_EQ(largest, kCount - 1);
  munmap(keys, 2 * kCount);
}

}  // namespace
}  // namespace jitsort::test
