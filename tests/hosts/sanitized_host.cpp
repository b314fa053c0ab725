// ./run test-sanitizers builds this with each of Clang's sanitizers, against the ordinary library.
#include <algorithm>
#include <atomic>
#include <jitsort/jitsort.hpp>
#include <thread>

#include "tests/support/every_call.hpp"

namespace jitsort::test {
namespace {

void sort_from_cpp() {
  std::minstd_rand random;
  for (const size_t n : {7, 100, 5000, 300'000}) {
    std::vector<unsigned> keys(n);
    for (unsigned& key : keys) key = static_cast<unsigned>(random());
    const unsigned least = keys[argsort(keys)[0]];
    const unsigned median = median_rows(keys, n)[0];
    std::vector<unsigned> compared = keys;
    sort(compared, std::less<>());
    sort(keys, Threads{2});
    EXPECT_TRUE(std::is_sorted(keys.begin(), keys.end()) && keys == compared);
    EXPECT_EQ(keys[0], least);
    EXPECT_EQ(keys[(n - 1) / 2], median);
  }
}

void make_every_call() {
  for (const size_t n : {100, 700, 5000, 40'000}) {
    for (const jitsort_type type : {JITSORT_U16, JITSORT_F32, JITSORT_I64}) {
      for (const Call& call : every_call(type, JITSORT_DESCENDING, n)) {
        std::vector<std::byte> data = random_bytes(n * item_bytes(type));
        std::vector<std::byte> out(n * 8);
        EXPECT_EQ(call.run(data.data(), out.data()), JITSORT_OK) << call.name;
      }
    }
  }
}

TEST(SanitizedHost, ThreadsSortAtOnce) {
  const std::jthread one(sort_from_cpp);
  const std::jthread other(sort_from_cpp);
}

// ThreadSanitizer sees the library's allocations, copies and locks, but not its atomics. Nor does
// it take this flag for an order, so it reports any memory that passes between the threads
// unlocked.
TEST(SanitizedHost, AThreadTakesOverWhatAnotherLeft) {
  std::atomic<bool> is_done = false;
  const std::jthread second([&] {
    while (!is_done.load(std::memory_order_relaxed)) std::this_thread::yield();
    make_every_call();
  });
  make_every_call();
  is_done.store(true, std::memory_order_relaxed);
}

}  // namespace
}  // namespace jitsort::test
