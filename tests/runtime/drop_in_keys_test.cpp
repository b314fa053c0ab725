// The orders that the header hands to the kernels, and those that it must not.
#include <chrono>
#include <cmath>
#include <deque>

#include "tests/runtime/drop_in_check.hpp"

namespace keys_test {

enum class Suit : int16_t {};
enum class Backwards : int {};
bool operator<(Backwards a, Backwards b) { return static_cast<int>(a) > static_cast<int>(b); }
enum class ByThreeWay : int {};
std::strong_ordering operator<=>(ByThreeWay a, ByThreeWay b) {
  return static_cast<int>(b) <=> static_cast<int>(a);
}

// No test at compile time finds these two orders.
enum class Specialised : int {};
enum class InPair : int {};
bool operator<(const std::pair<InPair, int>& a, const std::pair<InPair, int>& b) {
  return a.second < b.second;
}

struct Edge {
  int16_t to;
  float weight;
  uint64_t serial;

  [[nodiscard]] float get_weight() const { return weight; }
  bool operator==(const Edge&) const = default;
};

struct Named {
  std::string name;
  bool operator==(const Named&) const = default;
};

}  // namespace keys_test

template <>
struct std::less<keys_test::Specialised> {
  bool operator()(keys_test::Specialised a, keys_test::Specialised b) const {
    return static_cast<int>(a) / 4 < static_cast<int>(b) / 4;
  }
};

template <>
struct jitsort::SortKey<keys_test::Edge> {
  static auto of(const keys_test::Edge& edge) { return std::tie(edge.to, edge.weight); }
};

template <>
struct jitsort::SortKey<keys_test::Named> {
  static const std::string& of(const keys_test::Named& named) { return named.name; }
};

namespace jitsort::test {
namespace {

using namespace keys_test;

class DropInKeys : public Api {};

template <class T>
T cast(uint64_t number) {
  return static_cast<T>(static_cast<int64_t>(number));
}

Edge edge_of(uint64_t number) {
  return {cast<int16_t>(number), cast<float>(number % 7 - 3), number};
}

template <class T, SortPath kPath, class Make>
void expect_descending(Make make) {
  expect_as_standard<std::vector<T>, kPath>(make, std::greater<>{}, std::greater<>{});
}

static_assert(sort_path<int*> == SortPath::kernel &&
              sort_path<int[4], std::less<int>, Order> == SortPath::kernel);
static_assert(sort_path<std::vector<std::byte>, std::ranges::greater, std::identity> ==
              SortPath::kernel);
static_assert(sort_path<std::vector<float>::reverse_iterator> == SortPath::kernel);
static_assert(sort_path<int*, std::less<unsigned>> == SortPath::comparator);
static_assert(sort_path<long double*> == SortPath::comparator &&
              sort_path<ByThreeWay*> == SortPath::comparator);
static_assert(sort_path<std::array<uint8_t, 16>*> == SortPath::packed);
static_assert(sort_path<std::array<uint8_t, 17>*> == SortPath::by_key);
static_assert(sort_path<Pair<int, int>*> == SortPath::kernel);
static_assert(sort_path<Pair<int, int>*, std::less<>> == SortPath::comparator);

TEST_F(DropInKeys, TypesThatHoldANumberGoStraightToAKernel) {
  using Time = std::chrono::sys_time<std::chrono::duration<double>>;
  static Edge edges[100];
  expect_descending<Suit, SortPath::kernel>(cast<Suit>);
  expect_descending<Time, SortPath::kernel>(
      [](uint64_t x) { return Time(Time::duration(cast<double>(x))); });
  expect_descending<Edge*, SortPath::kernel>([](uint64_t x) { return edges + x % 100; });

  bool flags[]{true, false, true, false, false, true, false, false, true};
  jitsort::sort(flags);
  EXPECT_THAT(flags, testing::ElementsAre(0, 0, 0, 0, 0, 1, 1, 1, 1));
}

TEST_F(DropInKeys, FieldsArePackedIntoOneKey) {
  using Wide = std::tuple<bool, int64_t, int8_t, std::chrono::duration<int32_t>>;
  expect_descending<Wide, SortPath::packed>([](uint64_t x) {
    return Wide(x % 2, cast<int64_t>(x) / 8, x % 251, std::chrono::duration<int32_t>(x >> 3));
  });
  expect_as_standard<std::vector<std::pair<int, int>>, SortPath::packed>(
      [](uint64_t x) { return std::pair<int, int>(x % 3 - 1, x); }, std::less<>{});
  expect_descending<detail::Int128, SortPath::packed>(
      [](uint64_t x) { return cast<detail::Int128>(x) * cast<int64_t>(x | 1) * (x % 2 ? 1 : -1); });
}

TEST_F(DropInKeys, PackedItemsNeedOnlyTheirOwnAlignment) {
  struct alignas(8) {
    int before = 0;
    std::array<std::array<int, 2>, 3> items{{{2, 1}, {-1, 5}, {2, -1}}};
  } shifted;
  jitsort::sort(shifted.items);
  EXPECT_EQ(shifted.items, (decltype(shifted.items){{{-1, 5}, {2, -1}, {2, 1}}}));
}

TEST_F(DropInKeys, AFailedCallUnpacksTheItemsAgain) {
  const std::vector<std::pair<int, int>> input{{2, -1}, {-1, 5}, {0, 0}};
  std::vector<std::pair<int, int>> items = input;
  EXPECT_THAT([&] { jitsort::sort(items, Threads{5000}); }, fails_with("1024"));
  EXPECT_EQ(items, input);
}

TEST_F(DropInKeys, DequesAndReverseIteratorsReachTheKernels) {
  expect_as_standard<std::deque<double>, SortPath::packed>(cast<double>, std::less<>{});
  std::vector<int> numbers{4, 1, 5, 3, 2};
  jitsort::partial_sort(numbers.rbegin(), numbers.rbegin() + 2, numbers.rend());
  EXPECT_THAT(std::span(numbers).last(2), testing::ElementsAre(2, 1));
  jitsort::sort(numbers.rbegin(), numbers.rend());
  EXPECT_THAT(numbers, testing::ElementsAre(5, 4, 3, 2, 1));
}

TEST_F(DropInKeys, ProjectionsSortByKey) {
  const auto is_heavier = [](const Edge& a, const Edge& b) { return a.weight > b.weight; };
  expect_as_standard<std::deque<Edge>, SortPath::by_key>(edge_of, is_heavier, Order::descending,
                                                         &Edge::get_weight);
  expect_as_standard<std::vector<std::string>, SortPath::by_key>(
      [](uint64_t x) { return std::to_string(x); },
      [](const std::string& a, const std::string& b) { return a.size() > b.size(); },
      std::ranges::greater{}, [](const auto& text) { return text.size(); });
}

TEST_F(DropInKeys, SortKeyDescribesATypeWithNoOperator) {
  expect_as_standard<std::vector<Edge>, SortPath::by_key>(
      edge_of, [](const Edge& a, const Edge& b) {
        return std::tie(a.to, a.weight) < std::tie(b.to, b.weight);
      });
  std::vector<Named> names{{"b"}, {"c"}, {"a"}};
  jitsort::sort(names, std::greater<>{});
  EXPECT_THAT(names, testing::ElementsAre(Named{"c"}, Named{"b"}, Named{"a"}));
}

TEST_F(DropInKeys, ASortKeyCountsInsideAnyTuple) {
  const auto expect_edge_first = [](auto low, auto high) {
    std::vector items{std::tuple(Edge{2, 0, 0}, low), std::tuple(Edge{1, 0, 1}, high),
                      std::tuple(Edge{1, 0, 2}, low)};
    jitsort::sort(items);
    EXPECT_EQ(std::get<Edge>(items[0]).serial, 2);
    EXPECT_EQ(std::get<Edge>(items[1]).serial, 1);
  };
  expect_edge_first(1, 2);
  expect_edge_first(Suit{1}, Suit{2});
  expect_edge_first(std::string("a"), std::string("b"));
}

TEST_F(DropInKeys, AProgramsOwnOrderIsHeeded) {
  expect_as_standard<std::vector<Specialised>, SortPath::by_key>(
      cast<Specialised>, std::less<Specialised>{}, std::less<Specialised>{});
  std::vector<std::pair<InPair, int>> pairs{{InPair{1}, 2}, {InPair{2}, 1}};
  jitsort::sort(pairs);
  EXPECT_EQ(pairs[0].second, 1);
  std::vector<Backwards> backwards{Backwards{1}, Backwards{2}};
  jitsort::sort(backwards);
  EXPECT_EQ(backwards[0], Backwards{2});
}

TEST_F(DropInKeys, AMemberAloneStillSortsAsItsNumber) {
  struct Card {
    Backwards rank;
  } cards[]{{Backwards{2}}, {Backwards{1}}};
  jitsort::sort(cards, &Card::rank);
  EXPECT_EQ(cards[0].rank, Backwards{1});
  jitsort::sort(cards, {}, &Card::rank);
  EXPECT_EQ(cards[0].rank, Backwards{2});
}

TEST_F(DropInKeys, ZerosTieAndNansGoLastInAKey) {
  const std::vector<std::pair<float, int>> input{
      {NAN, 0}, {0.0F, 1}, {-NAN, 2}, {-0.0F, 3}, {0.0F, 4}, {INFINITY, 5}, {-INFINITY, 6}};
  auto items = input;
  jitsort::sort(items);
  EXPECT_TRUE(std::ranges::equal(items, std::array{6, 1, 3, 4, 5, 0, 2}, {},
                                 &std::pair<float, int>::second));
  jitsort::sort(items, std::greater<>{});
  EXPECT_TRUE(std::ranges::equal(items, std::array{5, 4, 3, 1, 6, 2, 0}, {},
                                 &std::pair<float, int>::second));
  EXPECT_TRUE(std::signbit(items[2].first));
}

// A comparator on a range has always meant a stable sort.
TEST_F(DropInKeys, GreaterOnARangeKeepsTheOrderOfZeros) {
  float numbers[]{-0.0F, 0.0F, 1, -0.0F};
  jitsort::sort(numbers, std::greater<>{});
  EXPECT_TRUE(std::ranges::equal(numbers, std::array{false, true, false, true}, {},
                                 [](float x) { return std::signbit(x); }));
}

}  // namespace
}  // namespace jitsort::test
