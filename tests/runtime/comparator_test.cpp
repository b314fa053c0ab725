// The comparator form, with comparators that are honest, lie, fight back or throw.
#include <climits>
#include <numeric>

#include "tests/runtime/api_fixture.hpp"
#include "tests/support/guarded_buffer.hpp"

namespace jitsort::test {
namespace {

class ByComparator : public Api {};

using Numbered = Pair<uint32_t, uint32_t>;

std::vector<Numbered> numbered_entries(size_t n, Keys keys) {
  std::vector<Numbered> entries(n);
  const Case input(JITSORT_U32, false, n, keys, n);
  for (uint32_t i = 0; i < n; ++i) {
    std::memcpy(&entries[i].key, &input.input()[4 * i], 4);
    entries[i].value = i;
  }
  return entries;
}

bool have_same_values(const std::vector<Numbered>& a, const std::vector<Numbered>& b) {
  return std::ranges::equal(a, b, {}, &Numbered::value, &Numbered::value);
}

TEST_F(ByComparator, AComparatorSortsStablyAndSeesOnlyTheArray) {
  for (size_t n = 0, turn = 0; n < 5000; n += 1 + n / 6) {
    for (int i = 0; i < 4; ++i, ++turn) {
      std::vector<Numbered> entries = numbered_entries(n, Keys(turn % kKeysCount));
      std::vector<Numbered> expected = entries;
      const bool descends = turn % 2 == 1;
      std::ranges::stable_sort(expected, [&](Numbered a, Numbered b) {
        return descends ? b.key < a.key : a.key < b.key;
      });
      size_t strays = 0;
      sort(
          entries,
          [&](const Numbered& a, const Numbered& b) {
            strays += &a != &entries[a.value] || &b != &entries[b.value] ? 1 : 0;
            return a.key < b.key;
          },
          Order(descends));
      ASSERT_TRUE(have_same_values(entries, expected)) << n;
      ASSERT_EQ(strays, 0);
    }
  }
}

TEST_F(ByComparator, AnyAnswersLeaveAPermutationAfterFewCalls) {
  for (const size_t n : {2, 16, 17, 300, 4000}) {
    for (const unsigned percent : {3, 50, 97, 100}) {
      struct Liar {
        unsigned percent;
        std::minstd_rand random{};
        size_t calls = 0;
      } liar{percent};
      std::vector<uint32_t> numbers(n);
      std::iota(numbers.begin(), numbers.end(), 0);
      const GuardedCopy data(numbers);
      const auto compare = [](const void*, const void*, void* user) {
        auto& self = *static_cast<Liar*>(user);
        ++self.calls;
        return self.random() % 100 < self.percent ? INT_MAX : INT_MIN;
      };
      ASSERT_EQ(jitsort_sort_with(data.data(), n, 4, compare, &liar), JITSORT_OK);
      std::vector<uint32_t> result = data.as<uint32_t>();
      std::ranges::sort(result);
      EXPECT_TRUE(result == numbers) << n << ' ' << percent;
      EXPECT_LT(liar.calls, 6 * n * std::bit_width(n));
    }
  }
}

// McIlroy's adversary: keys are decided late, and whatever looks like a splitter becomes the
// smallest.
TEST_F(ByComparator, AComparatorThatDefeatsEverySampleStillGetsFewCalls) {
  constexpr size_t kSize = 20'000;
  std::vector<size_t> keys(kSize, kSize);
  keys[0] = 1;
  keys[1] = 0;
  std::vector<size_t> items(kSize);
  std::iota(items.begin(), items.end(), 0);
  size_t decided = 2;
  size_t suspect = 0;
  size_t calls = 0;
  sort(items, [&](size_t a, size_t b) {
    ++calls;
    if (keys[a] == kSize && keys[b] == kSize) keys[a == suspect ? a : b] = decided++;
    if (keys[a] == kSize || keys[b] == kSize) suspect = keys[a] == kSize ? a : b;
    return keys[a] < keys[b];
  });
  EXPECT_TRUE(std::ranges::is_sorted(items, {}, [&](size_t item) { return keys[item]; }));
  EXPECT_LT(calls, 6 * kSize * std::bit_width(kSize));
}

TEST_F(ByComparator, AComparatorThatThrowsLeavesTheArrayAsItWas) {
  const std::vector<Numbered> input = numbered_entries(2000, Keys::random);
  for (const size_t fatal_call : {1, 50, 5000, 20'000}) {
    std::vector<Numbered> entries = input;
    size_t calls = 0;
    const auto less = [&](Numbered a, Numbered b) {
      return ++calls == fatal_call ? throw std::range_error("no") : a.key < b.key;
    };
    EXPECT_THROW(sort(entries, less), std::range_error);
    EXPECT_TRUE(have_same_values(entries, input));
  }
}

// The forms for iterators merge the items themselves, and select in place.
template <class Less>
void run_each_call(std::span<uint32_t> items, int call, Less less) {
  const auto middle = items.begin() + static_cast<ptrdiff_t>(items.size() / (call == 3 ? 300 : 2));
  if (call == 0) return jitsort::sort(items, less);
  if (call == 1) return jitsort::sort(items.begin(), items.end(), less);
  if (call == 2) return jitsort::nth_element(items.begin(), middle, items.end(), less);
  jitsort::partial_sort(items.begin(), middle, items.end(), less);
}

TEST_F(ByComparator, NoAnswerAndNoExceptionLosesAnItemInAnyCall) {
  for (const size_t n : {2, 3, 7, 8, 17, 300, 1100}) {
    std::vector<uint32_t> numbers(n);
    std::iota(numbers.begin(), numbers.end(), 0);
    for (const unsigned percent : {0, 3, 50, 97, 100}) {
      for (int turn = 0; turn < 20; ++turn) {
        const GuardedCopy data(numbers);
        std::minstd_rand random(turn + 1);
        size_t calls = 0;
        const size_t fatal_call = turn < 8 ? 0 : random() % (n * std::bit_width(n));
        try {
          run_each_call({reinterpret_cast<uint32_t*>(data.data()), n}, turn % 4,
                        [&](uint32_t, uint32_t) {
                          return ++calls == fatal_call ? throw std::range_error("no")
                                                       : random() % 100 < percent;
                        });
          EXPECT_TRUE(fatal_call == 0 || calls < fatal_call);
        } catch (const std::range_error&) {
          EXPECT_EQ(calls, fatal_call);
        }
        std::vector<uint32_t> result = data.as<uint32_t>();
        std::ranges::sort(result);
        ASSERT_TRUE(result == numbers) << n << ' ' << percent << ' ' << turn;
        ASSERT_LT(calls, 6 * n * std::bit_width(n));
      }
    }
  }
}

}  // namespace
}  // namespace jitsort::test
