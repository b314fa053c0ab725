// Every way to write a call that the standard library accepts.
#include <atomic>
#include <memory>
#include <numeric>

#include "tests/runtime/drop_in_check.hpp"

namespace jitsort::test {
namespace {

using testing::ElementsAre;

class DropInForms : public Api {};

struct Version {
  int number;
  int serial;

  constexpr auto operator<=>(const Version& other) const { return number <=> other.number; }
  bool operator==(const Version&) const = default;
};

Version version_of(uint64_t number) {
  return {static_cast<int>(number) / 2, static_cast<int>(number)};
}

// Its moves may throw, so it is swapped and never copied out.
struct Heavy {
  explicit Heavy(uint64_t from) : number(std::make_unique<Version>(version_of(from))) {}
  // NOLINTNEXTLINE(performance-noexcept-move-constructor)
  Heavy(Heavy&& other) : number(std::move(other.number)) {}
  Heavy& operator=(Heavy&&) = default;
  ~Heavy() = default;

  bool operator<(const Heavy& other) const { return *number < *other.number; }
  bool operator==(const Heavy& other) const { return *number == *other.number; }

  std::unique_ptr<Version> number;
};

TEST_F(DropInForms, AnyTypeWithAnOrderSorts) {
  expect_as_standard<std::vector<Version>, SortPath::comparator>(version_of, std::greater<>{},
                                                                 Order::descending);
  expect_as_standard<std::vector<std::wstring>, SortPath::comparator>(
      [](uint64_t x) { return std::to_wstring(x); }, std::less<>{});
  expect_as_standard<std::vector<Heavy>, SortPath::comparator>([](uint64_t x) { return Heavy(x); },
                                                               std::less<>{});
  expect_as_standard<std::vector<bool>, SortPath::comparator>([](uint64_t x) { return x % 3 == 0; },
                                                              std::less<>{});
}

TEST_F(DropInForms, TheMergeSortIsStableAtEverySizeAndInAnyPattern) {
  for (size_t n = 0, turn = 0; n < 3000; n += 1 + n / 40) {
    for (int i = 0; i < 3; ++i, ++turn) {
      const Case input(JITSORT_I32, false, n, Keys(turn % kKeysCount), n);
      std::vector<Version> items(n);
      for (size_t at = 0; at < n; ++at) {
        std::memcpy(&items[at].number, &input.input()[4 * at], 4);
        items[at].serial = static_cast<int>(at);
      }
      std::vector<Version> expected = items;
      std::stable_sort(expected.begin(), expected.end());
      jitsort::stable_sort(items.begin(), items.end());
      ASSERT_TRUE(items == expected) << n << ' ' << turn;
    }
  }
}

TEST_F(DropInForms, OptionsComeInAnyOrder) {
  const std::vector<Version> input{{1, 7}, {3, 8}, {2, 9}};
  const auto serials_after = [&](auto... options) {
    std::vector<Version> items = input;
    jitsort::sort(items, options...);
    return std::array{items[0].serial, items[1].serial, items[2].serial};
  };
  const auto number = [](const auto& version) { return version.number; };
  const auto more = [](auto a, auto b) { return a > b; };
  EXPECT_THAT(serials_after(more, number), ElementsAre(8, 9, 7));
  EXPECT_THAT(serials_after(number, more), ElementsAre(8, 9, 7));
  EXPECT_THAT(serials_after(Threads{2}, number, Order::descending, more), ElementsAre(7, 9, 8));
  EXPECT_THAT(serials_after(Order::descending, &Version::number), ElementsAre(8, 9, 7));

  std::vector<int> numbers(200'000);
  std::ranges::generate(numbers, std::minstd_rand());  // a few runs would be merged on one thread
  size_t shared_out = 0;
  const Threads threads{2, [&](size_t workers, const auto& work) {
                          for (size_t i = 0; i < workers; ++i, ++shared_out) work(i);
                        }};
  jitsort::sort(numbers.begin(), numbers.end(), std::greater<>{}, threads);
  EXPECT_TRUE(std::ranges::is_sorted(numbers, std::greater<>{}));
  EXPECT_NE(shared_out, 0);
}

TEST_F(DropInForms, AnArrayIsAPointerOrARangeByWhatFollowsIt) {
  int raw[]{5, 4, 3, 2, 1};
  jitsort::sort(raw, 2);
  EXPECT_THAT(raw, ElementsAre(4, 5, 3, 2, 1));
  jitsort::sort(raw, raw + 3);
  EXPECT_THAT(raw, ElementsAre(3, 4, 5, 2, 1));
  jitsort::sort(raw, {}, std::negate<>{});
  EXPECT_THAT(raw, ElementsAre(5, 4, 3, 2, 1));
  jitsort::sort(raw, {});
  EXPECT_THAT(raw, ElementsAre(1, 2, 3, 4, 5));
  jitsort::partial_sort(raw, 3, 1, std::greater<>{});
  EXPECT_EQ(raw[0], 3);
  jitsort::partial_sort(raw, raw + 1, raw + 4, std::greater<>{});
  EXPECT_EQ(raw[0], 4);
  jitsort::nth_element(raw, raw + 0, {}, std::negate<>{});
  EXPECT_EQ(raw[0], 5);
  jitsort::select(raw, 0);
  EXPECT_EQ(raw[0], 1);
}

TEST_F(DropInForms, CallsThatLeanOnASignatureCompile) {
  void (*const sort_ints)(int*, size_t, Order) = jitsort::sort<int>;
  std::vector<int> numbers{1, 3, 2};
  sort_ints(numbers.data(), 3, Order::descending);
  EXPECT_THAT(numbers, ElementsAre(3, 2, 1));
  jitsort::sort(numbers, {2});
  EXPECT_THAT(numbers, ElementsAre(1, 2, 3));
  jitsort::sort(numbers.data(), 3, {.count = 1}, Order::descending);
  EXPECT_THAT(numbers, ElementsAre(3, 2, 1));
  jitsort::sort<int>(numbers.data(), 3, std::less<>{}, {});
  EXPECT_THAT(numbers, ElementsAre(1, 2, 3));
  static_assert(std::is_void_v<decltype(jitsort::sort(numbers))>);

  void (*const sort_vector)(std::vector<int>&, Order) = jitsort::sort;
  sort_vector(numbers, Order::descending);
  EXPECT_THAT(numbers, ElementsAre(3, 2, 1));
  std::invoke(&jitsort::stable_sort<int>, numbers.data(), 3, Order::ascending);
  EXPECT_THAT(numbers, ElementsAre(1, 2, 3));
#pragma GCC diagnostic push
#ifdef __clang__
#pragma GCC diagnostic ignored "-Wbraced-scalar-init"
#endif
  jitsort::sort(numbers, {Order::descending});
#pragma GCC diagnostic pop
  EXPECT_THAT(numbers, ElementsAre(3, 2, 1));
  jitsort::sort(numbers, {});
  EXPECT_THAT(numbers, ElementsAre(1, 2, 3));
}

TEST_F(DropInForms, ArgumentsMayConvertAndNeedNoCopy) {
  struct Pool {
    std::atomic<size_t> size = 2;
    operator Threads() const { return {size}; }
  } pool;
  const std::atomic<Order> order = Order::descending;
  std::vector<int> numbers{1, 3, 2};
  jitsort::sort(numbers, pool, order);
  EXPECT_THAT(numbers, ElementsAre(3, 2, 1));
  jitsort::sort(numbers.data(), pool.size);
  EXPECT_THAT(numbers, ElementsAre(2, 3, 1));
  jitsort::select(numbers, pool.size);
  EXPECT_EQ(numbers[2], 3);
}

TEST_F(DropInForms, ATypeThatConvertsToAPointerSortsByItsOperator) {
  struct Name {
    const char* text;
    operator const char*() const { return text; }
    auto operator<=>(const Name& other) const { return *text <=> *other.text; }
  };
  const char* const letters = "ba";
  Name names[]{{letters}, {letters + 1}};
  jitsort::sort(names);
  EXPECT_EQ(*names[0].text, 'a');
}

TEST_F(DropInForms, ItemsThatAreBasesLeaveTheRestOfTheirObjects) {
  struct Base {
    int64_t number = 0;
    char letter = 0;
  };
  struct Derived : Base {
    char in_padding;
  } objects[]{{{2, 'b'}, 'x'}, {{1, 'a'}, 'y'}};
  // A reverse iterator is not contiguous, so this stands for any that gives a Base&.
  struct Bases : std::reverse_iterator<Derived*> {
    Base& operator*() const { return base()[-1]; }
    Bases operator+(ptrdiff_t places) const { return {reverse_iterator::operator+(places)}; }
  };
  jitsort::sort(Bases{std::rbegin(objects)}, Bases{std::rend(objects)}, std::greater<>{},
                &Base::number);
  EXPECT_EQ(objects[0].letter, 'a');
  EXPECT_EQ(objects[0].in_padding, 'x');
}

TEST_F(DropInForms, VolatileItemsSort) {
  volatile int numbers[]{2, 3, 1};
  jitsort::sort(numbers, numbers + 3);
  EXPECT_EQ(100 * numbers[0] + 10 * numbers[1] + numbers[2], 123);
}

// std::sort calls this operator, and jitsort::sort goes by the key.
struct Tag {
  int number;
};
bool operator<(const Pair<int, Tag>& a, const Pair<int, Tag>& b) {
  return a.value.number < b.value.number;
}

TEST_F(DropInForms, AnUnqualifiedCallStillFindsTheStandardOne) {
  std::vector<Pair<int, Tag>> pairs{{1, {2}}, {2, {1}}};
  sort(pairs.begin(), pairs.end());
  EXPECT_EQ(pairs[0].key, 2);
  jitsort::sort(pairs.begin(), pairs.end());
  EXPECT_EQ(pairs[0].key, 1);
  partial_sort(pairs.begin(), pairs.begin() + 1, pairs.end());
  EXPECT_EQ(pairs[0].key, 2);
  stable_sort(pairs.begin(), pairs.end(), [](auto a, auto b) { return a.key < b.key; });
  EXPECT_EQ(pairs[0].key, 1);
}

TEST_F(DropInForms, ComparatorsMayReturnIntKeepStateAndTakeMutableItems) {
  std::vector<Version> items{{2, 2}, {1, 5}, {2, 1}};
  jitsort::sort(items, [](const Version& a, const Version& b) {
    return int{a.number < b.number} | (int{a.number == b.number} & int{a.serial < b.serial});
  });
  EXPECT_THAT(items, ElementsAre(Version{1, 5}, Version{2, 1}, Version{2, 2}));
  const auto counting = [calls = 0](Version& a, Version& b) mutable {
    ++calls;
    return a.serial < b.serial;
  };
  jitsort::sort(items.begin(), items.end(), counting);
  EXPECT_THAT(items, ElementsAre(Version{2, 1}, Version{2, 2}, Version{1, 5}));
}

TEST_F(DropInForms, ItemsThatCannotBeAssignedMoveAsBytes) {
  struct Fixed {
    const int number;
  } fixed[]{{2}, {1}};
  jitsort::sort(fixed, [](const Fixed& a, const Fixed& b) { return a.number < b.number; });
  EXPECT_EQ(std::launder(fixed)->number, 1);
  int rows[][2]{{2, 7}, {1, 8}};
  jitsort::sort(rows, [](const int(&a)[2], const int(&b)[2]) { return a[0] < b[0]; });
  EXPECT_THAT(rows[0], ElementsAre(1, 8));
}

struct AtZero {
  bool operator==(const char* place) const { return *place == 0; }
};

TEST_F(DropInForms, TheRangesFormsTakeSentinelsAndReturnTheEnd) {
  char text[] = "dcab";
  EXPECT_EQ(ranges::sort(+text, AtZero{}), text + 4);
  EXPECT_STREQ(text, "abcd");
  EXPECT_EQ(ranges::partial_sort(+text, text + 1, AtZero{}, std::greater<>{}), text + 4);
  EXPECT_EQ(text[0], 'd');

  std::vector<std::unique_ptr<Version>> owners;
  for (const int number : {2, 3, 1})
    owners.push_back(std::make_unique<Version>(Version{number, 0}));
  EXPECT_EQ(ranges::nth_element(owners, owners.begin(), {}, &Version::number), owners.end());
  EXPECT_EQ(owners[0]->number, 1);
  EXPECT_EQ(std::invoke(ranges::stable_sort, owners, std::greater<>{}, &Version::number),
            owners.end());
  EXPECT_EQ(owners[0]->number, 3);
  static_assert(std::is_same_v<decltype(ranges::sort(std::vector<int>{})), std::ranges::dangling>);
}

constexpr bool sorts_at_compile_time() {
  std::array<double, 5> numbers{3, -1, 2, 5, 4};
  jitsort::sort(numbers);
  const bool has_sorted = numbers == std::array<double, 5>{-1, 2, 3, 4, 5};
  jitsort::nth_element(numbers.begin(), numbers.begin() + 1, numbers.end(), std::greater<>{});
  Version versions[]{{2, 0}, {1, 1}, {2, 2}, {1, 3}};
  ranges::stable_sort(versions);
  std::pair<double*, double> places[]{{&numbers[1], 0}, {numbers.data(), 1}};
  jitsort::sort(places);
  return has_sorted && places[0].second == 1 && numbers[1] == 4 && versions[1].serial == 3 &&
         versions[2].serial == 0;
}
static_assert(sorts_at_compile_time());

TEST_F(DropInForms, BadPlacesAreRefused) {
  std::vector<Version> items{{2, 0}, {1, 0}};
  EXPECT_THAT([&] { jitsort::sort(items.end(), items.begin()); }, fails_with("negative"));
  EXPECT_THAT([&] { jitsort::partial_sort(items, 3); }, fails_with("k is 3, more than the 2"));
  EXPECT_THAT([] { jitsort::sort(static_cast<Version*>(nullptr), 2); }, fails_with("NULL"));
  EXPECT_EQ(items[0].number, 2);
}

}  // namespace
}  // namespace jitsort::test
