// What is allocated, and what happens when that fails.
#include <sys/resource.h>

#include <deque>
#include <fstream>
#include <utility>

#include "tests/hosts/fixture.hpp"
#include "tests/support/every_call.hpp"

namespace {
thread_local size_t allocations = 0;
thread_local size_t failing_allocation = 0;
thread_local size_t allocated_bytes = 0;
}  // namespace

void* operator new(size_t size) {
  allocated_bytes += size;
  void* const memory = ++allocations == failing_allocation ? nullptr : std::malloc(size);
  if (memory == nullptr) throw std::bad_alloc();
  return memory;
}
[[gnu::noinline]] void operator delete(void* memory) noexcept { std::free(memory); }
[[gnu::noinline]] void operator delete(void* memory, size_t) noexcept { std::free(memory); }

namespace jitsort::test {
namespace {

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

TEST_F(Host, LargeSortsNeedNoScratchThatTheyCannotGet) {
  init({.types = {Type::u16, Type::u32}, .effort = Effort::estimate});
  using Run = std::tuple<jitsort_type, size_t, size_t>;
  for (const auto& [type, threads, allocation_count] :
       {Run{JITSORT_U16, 1, 1}, Run{JITSORT_U16, 2, 4}, Run{JITSORT_U32, 2, 6}}) {
    const Case input(type, false, 600'000, Keys::random, 1);
    for (size_t failing = 1; failing <= allocation_count; ++failing) {
      std::vector<std::byte> data = input.input();
      const jitsort_threads allowed{sizeof allowed, threads, nullptr, nullptr};
      failing_allocation = allocations + failing;
      const jitsort_status status = jitsort_sort_threaded(data.data(), 600'000, type, 0, &allowed);
      const bool has_failed = allocations >= std::exchange(failing_allocation, 0);
      ASSERT_EQ(status, JITSORT_OK);
      EXPECT_TRUE(has_failed);
      EXPECT_TRUE(input.is_answer(data.data())) << type << ' ' << threads << ' ' << failing;
    }
  }
}

// As the standard's do. Only the comparator that is promised an unchanged array is refused.
TEST_F(Host, DropInCallsSortWithoutTheirScratch) {
  using Entry = std::pair<int16_t, int>;
  std::vector<Entry> input(3000);
  for (int i = 0; i < 3000; ++i) input[i] = {static_cast<int16_t>(i * 7919 % 101), i};
  std::vector<Entry> expected = input;
  std::sort(expected.begin(), expected.end());
  const auto starved = [](const auto& call) {
    failing_allocation = allocations + 1;
    call();
    EXPECT_GE(allocations, std::exchange(failing_allocation, 0));
  };
  const auto by_first = [](const Entry& a, const Entry& b) { return a.first < b.first; };
  std::vector<Entry> items = input;
  starved([&] { jitsort::stable_sort(items.begin(), items.end(), by_first); });
  EXPECT_EQ(items, expected);
  items = input;
  starved([&] { jitsort::sort(items, &Entry::first); });
  EXPECT_EQ(items, expected);
  items = input;
  starved([&] { jitsort::sort(items.rbegin(), items.rend(), Order::descending); });
  EXPECT_EQ(items, expected);

  std::deque<double> zeros(400, -0.0);
  zeros[0] = 1;
  starved([&] { jitsort::stable_sort(zeros); });
  EXPECT_EQ(zeros.back(), 1);

  std::vector<int> numbers(3000, 1);
  numbers[0] = 2;
  starved([&] { EXPECT_THROW(jitsort::sort(numbers, [](int a, int b) { return a < b; }), Error); });
  EXPECT_EQ(numbers[0], 2);
}

TEST_F(Host, StringsSortWhicheverAllocationFails) {
  init({.types = {Type::u64}, .effort = Effort::estimate, .batches = true});
  std::vector<std::string> input(2100);  // enough for their repeats to be numbered
  for (size_t i = 0; i < input.size(); ++i) input[i] = std::to_string(i * 7919 % 53);
  std::vector<std::string> expected = input;
  std::sort(expected.begin(), expected.end());
  bool has_failed = true;
  for (size_t failing = 1; has_failed; ++failing) {
    std::vector<std::string> items = input;
    failing_allocation = allocations + failing;
    jitsort::sort(items, [](const std::string& item) { return item; });
    has_failed = allocations >= std::exchange(failing_allocation, 0);
    ASSERT_EQ(items, expected) << failing;
  }
}

TEST_F(Host, ATablesScratchMemoryStaysWithinWhatTheManualSays) {
  init({.types = {Type::u64}, .effort = Effort::estimate, .batches = true});
  constexpr size_t kRows = 1'200'000;
  constexpr size_t kForAThread = (750 << 10) + kRows / 80;
  constexpr size_t kToLookForRepeats = 400 << 10;
  const std::vector<std::byte> bytes = Case(JITSORT_U64, false, kRows, Keys::random, 1).input();
  std::vector<uint64_t> order(kRows);
  KeyTable table;
  table.add_bytes(bytes.data(), 8, kRows);
  for (const size_t limit : {kRows, size_t{100}}) {
    allocated_bytes = 0;
    table.argsort(limit, order.data());
    EXPECT_LE(allocated_bytes, kForAThread + (limit == kRows ? kToLookForRepeats : 0)) << limit;
  }
}

TEST_F(Host, ScratchMemoryStaysWithinWhatTheManualSays) {
  init({.types = {Type::f64}, .effort = Effort::estimate, .batches = true, .argsorts = true});
  constexpr size_t kSize = 500'000;  // too many for the block that is kept
  std::vector<std::byte> data = Case(JITSORT_F64, false, kSize, Keys::random, 1).input();
  std::vector<std::byte> out(8 * kSize);
  const std::vector<Call> calls = every_call(JITSORT_F64, 0, kSize);
  for (const Call& call : calls) {
    if (call.name == std::string("sort_columns"))
      continue;  // it may take a window, and does without
    ASSERT_EQ(call.run(data.data(), out.data()), JITSORT_OK) << call.name;
    allocated_bytes = 0;
    ASSERT_EQ(call.run(data.data(), out.data()), JITSORT_OK) << call.name;
    EXPECT_LE(allocated_bytes, call.needs_scratch ? 36 * kSize + (9 << 10) : 0) << call.name;
    if (call.name == std::string("top_k_rows with indices")) {
      EXPECT_LE(allocated_bytes, (32 + 9) << 10);  // for k = 9, however long the row
    }
  }
  const std::vector<uint64_t> keys(4 * kSize);
  std::vector<uint32_t> order(keys.size());
  allocated_bytes = 0;
  argsort(keys.data(), keys.size(), order.data());
  EXPECT_LE(allocated_bytes, 10 * keys.size());
  allocated_bytes = 0;
  sort_records(data.data(), 2, {data.size() / 2, 0, Type::f64});
  EXPECT_LE(allocated_bytes, data.size() + (9 << 10));
}

// A call either does its work or, if it needs scratch memory, reports that and does nothing.
bool is_done_or_untouched(const Call& call, jitsort_status status,
                          const std::vector<std::byte>& result, const std::vector<std::byte>& input,
                          const std::vector<std::byte>& expected) {
  return status == JITSORT_OK
             ? result == expected
             : call.needs_scratch && status == JITSORT_ERROR_MEMORY && result == input;
}

class Starved : public Host {
 protected:
  static constexpr size_t kSize = 1500;

  // The keys, then the output.
  static std::vector<std::byte> input() {
    std::vector<std::byte> bytes = Case(JITSORT_F32, false, kSize, Keys::random, 1).input();
    bytes.resize(12 * kSize);
    return bytes;
  }
  static jitsort_status run(const Call& call, std::vector<std::byte>& bytes) {
    return call.run(bytes.data(), &bytes[4 * kSize]);
  }
};

TEST_F(Starved, AFirstCallSurvivesWhicheverAllocationFails) {
  const std::vector<std::byte> before = input();
  for (const Call& call : every_call(JITSORT_F32, 0, kSize)) {
    std::vector<std::byte> expected = before;
    ASSERT_EQ(run(call, expected), JITSORT_OK);
    size_t refusals = 0;
    bool has_failed = true;
    for (size_t failing = 1; has_failed; failing += 1 + failing * (kIsEmulated ? 4 : 1) / 2) {
      forget_choices();
      std::vector<std::byte> result = before;
      failing_allocation = allocations + failing;
      const jitsort_status status = run(call, result);
      has_failed = allocations >= std::exchange(failing_allocation, 0);
      ASSERT_TRUE(is_done_or_untouched(call, status, result, before, expected))
          << call.name << ' ' << failing;
      refusals += status == JITSORT_OK ? 0 : 1;
    }
    EXPECT_EQ(refusals != 0, call.needs_scratch) << call.name;
  }
}

// asmjit and the code mappings do not go through operator new.
TEST_F(Starved, AFirstCallSurvivesAFullAddressSpace) {
  if (kIsEmulated) GTEST_SKIP() << "the limit would starve the emulator";
  const std::vector<std::byte> before = input();
  for (const Call& call : every_call(JITSORT_F32, 0, kSize)) {
    std::vector<std::byte> expected = before;
    std::vector<std::byte> result = before;
    configure({.isa = "portable"});
    ASSERT_EQ(run(call, expected), JITSORT_OK);
    configure({.isa = ""});
    for (const size_t spare_kib : {0, 60, 200, 700}) {
      EXPECT_EQ(
          exit_code_in_child([&] {
            std::vector<void*> hoard;
            hoard.reserve(1 << 12);
            size_t pages = 0;
            std::ifstream("/proc/self/statm") >> pages;
            const rlim_t bytes = pages * sysconf(_SC_PAGESIZE) + (spare_kib << 10);
            const rlimit limit{bytes, bytes};
            setrlimit(RLIMIT_AS, &limit);
            // What the heap has free goes too.
            while (spare_kib == 0 && hoard.size() < hoard.capacity() &&
                   hoard.emplace_back(std::malloc(2048)) != nullptr)
              continue;
            return is_done_or_untouched(call, run(call, result), result, before, expected) ? 0 : 1;
          }),
          0)
          << call.name << ' ' << spare_kib;
    }
  }
}

}  // namespace
}  // namespace jitsort::test
