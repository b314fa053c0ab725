// Strings, and keys too wide for one number, which sort as the columns of a table.
#include <deque>

#include "tests/runtime/drop_in_check.hpp"

namespace jitsort::test {
namespace {

// Of all lengths round that which a std::string holds in itself, with zeros and high bytes.
std::string spelled(uint64_t number) {
  std::string text(number % 23, number % 2 == 0 ? '\0' : '\xe9');
  return text + std::to_string(number / 3);
}

struct Citizen {
  std::string name;
  double height;
  uint64_t serial;

  bool operator==(const Citizen&) const = default;
};

Citizen citizen_of(uint64_t number) {
  return {spelled(number % 40), static_cast<double>(number % 7) - 3, number};
}

enum class Grade { low, high };
using Graded = std::pair<std::string, Grade>;

}  // namespace
}  // namespace jitsort::test

template <>
struct jitsort::SortKey<jitsort::test::Citizen> {
  static auto of(const test::Citizen& citizen) { return std::pair(citizen.height, citizen.name); }
};

template <>
struct std::less<jitsort::test::Graded> {
  bool operator()(const jitsort::test::Graded& a, const jitsort::test::Graded& b) const {
    return a.second < b.second;
  }
};

namespace jitsort::test {
namespace {

using DropInWide = Api;

static_assert(sort_path<std::u8string*> == SortPath::by_key &&
              sort_path<std::array<uint8_t, 128>*> == SortPath::by_key);
static_assert(sort_path<std::wstring*> == SortPath::comparator &&
              sort_path<std::array<uint8_t, 129>*> == SortPath::comparator &&
              sort_path<std::pair<std::string, long double>*> == SortPath::comparator);

TEST_F(DropInWide, StringsAndViews) {
  expect_as_standard<std::vector<std::string>, SortPath::by_key>(spelled, std::less<>{});
  std::deque<std::string> kept;
  expect_as_standard<std::deque<std::string_view>, SortPath::by_key>(
      [&](uint64_t x) -> std::string_view { return kept.emplace_back(spelled(x)); },
      std::greater<>{}, std::greater<>{});
}

TEST_F(DropInWide, ALongArrayOfStrings) {
  std::vector<std::string> items;
  for (const uint64_t number : seeded_numbers(9000, 2)) items.push_back(spelled(number));
  std::vector<std::string> expected = items;
  std::sort(expected.begin(), expected.end());
  jitsort::sort(items, Threads{2});
  EXPECT_TRUE(items == expected);
}

TEST_F(DropInWide, TuplesAndArrays) {
  using Key = std::tuple<std::array<int8_t, 19>, __int128_t, std::array<std::string, 2>>;
  expect_as_standard<std::vector<Key>, SortPath::by_key>(
      [](uint64_t x) {
        Key key{{}, (static_cast<__int128_t>(x % 5) - 2) * (UINT64_MAX / 3 * 2), {"", spelled(x)}};
        std::get<0>(key)[x % 19] = static_cast<int8_t>(x % 3 - 1);
        return key;
      },
      std::greater<>{}, Order::descending);
}

// The sanitizers see a string that is read after its key has gone.
TEST_F(DropInWide, KeysThatAreTemporaries) {
  const auto key_of = [](const Citizen& it) {
    return std::tuple<const std::string&, std::string>(it.name, spelled(it.serial / 2));
  };
  expect_as_standard<std::vector<Citizen>, SortPath::by_key>(
      citizen_of, [&](const Citizen& a, const Citizen& b) { return key_of(a) < key_of(b); },
      key_of);
  expect_as_standard<std::vector<Citizen>, SortPath::by_key>(
      citizen_of, [](const Citizen& a, const Citizen& b) {
        return std::tie(a.height, a.name) < std::tie(b.height, b.name);
      });
}

TEST_F(DropInWide, AFieldMayBeVolatile) {
  struct Reading {
    std::string name;
    volatile int value;
  };
  std::vector<Reading> items(200);
  for (int i = 0; i < 200; ++i) items[i].value = 199 - i;
  jitsort::sort(items, std::less<>{}, [](Reading& it) { return std::tie(it.name, it.value); });
  for (int i = 0; i < 200; ++i) ASSERT_EQ(int{items[i].value}, i);
}

TEST_F(DropInWide, AProgramsOwnOrderOfAKeyIsHeeded) {
  std::vector<Graded> items;
  for (size_t i = 0; i < 300; ++i) items.emplace_back(spelled(i), static_cast<Grade>(i % 2));
  std::vector<Graded> expected = items;
  std::stable_sort(expected.begin(), expected.end(), std::less<Graded>{});
  jitsort::stable_sort(items, std::less<Graded>{});
  EXPECT_TRUE(items == expected);
}

}  // namespace
}  // namespace jitsort::test
