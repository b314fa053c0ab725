// The forms of merge in C++, against the standard's.
#include <chrono>
#include <cmath>
#include <list>
#include <memory>
#include <sstream>

#include "tests/runtime/api_fixture.hpp"

namespace jitsort::test {
namespace {

using MergeForms = Api;
using testing::ElementsAre;

TEST_F(MergeForms, IteratorsRangesAndOrders) {
  const std::vector<int> odd{1, 3, 5};
  const int even[]{2, 4};
  std::vector<int> out(5);
  EXPECT_EQ(jitsort::merge(odd.begin(), odd.end(), even, even + 2, out.begin()), out.end());
  EXPECT_THAT(out, ElementsAre(1, 2, 3, 4, 5));
  EXPECT_EQ(jitsort::merge(odd, even), out);
  EXPECT_EQ(jitsort::merge(even, even, odd.data(), odd.data() + 3, out.data()), &out[3]);

  const std::vector<int> falling{6, 2};
  EXPECT_EQ(jitsort::merge(falling, falling, out.begin(), std::greater<int>{}), out.begin() + 4);
  EXPECT_THAT(out, ElementsAre(6, 6, 2, 2, 5));
  EXPECT_THAT(jitsort::merge(falling, std::array{4}, Order::descending), ElementsAre(6, 4, 2));
  EXPECT_THAT(jitsort::merge(odd, even, std::greater<>{}, Order::descending),
              ElementsAre(1, 2, 3, 4, 5));

  using std::chrono::seconds;
  std::list<seconds> times;
  const std::vector<seconds> some{seconds{-1}, seconds{7}};
  jitsort::merge(some.begin(), some.end(), some.begin(), some.end() - 1, std::back_inserter(times));
  EXPECT_THAT(times, ElementsAre(seconds{-1}, seconds{-1}, seconds{7}));
}

// Here both namespaces are searched.
TEST_F(MergeForms, AnUnqualifiedCallIsNotAmbiguous) {
  const std::vector<int> items{2, 1};
  std::vector<int> out(4);
  merge(items.begin(), items.end(), items.begin(), items.end(), out.begin(), Order::descending);
  EXPECT_THAT(out, ElementsAre(2, 2, 1, 1));
  merge(items.rbegin(), items.rend(), items.rbegin(), items.rend(), out.begin());
  EXPECT_THAT(out, ElementsAre(1, 1, 2, 2));
  merge(items.begin(), items.end(), items.begin(), items.end(), out.begin(), std::greater<>{});
  EXPECT_THAT(out, ElementsAre(2, 2, 1, 1));
}

TEST_F(MergeForms, OtherItemsAndComparatorsAreMergedStablyByComparing) {
  const std::list<std::string> first{"b", "dd", "cc"};
  const std::vector<std::string> second{"a", "aa", "aaa"};
  const auto is_shorter = [](const auto& a, const auto& b) { return a.size() < b.size(); };
  const auto by_length = ElementsAre("b", "a", "dd", "cc", "aa", "aaa");
  EXPECT_THAT(jitsort::merge(first, second, is_shorter), by_length);
  EXPECT_THAT(jitsort::merge(first, second, &std::string::size), by_length);
  EXPECT_THAT(jitsort::merge(std::vector{1, 9}, std::vector{-(1LL << 40), 1LL << 40}),
              ElementsAre(-(1LL << 40), 1, 9, 1LL << 40));
  EXPECT_THAT(jitsort::merge(std::list{2.0, std::nan("")}, std::list{3.0, 1.0}, Order::descending),
              ElementsAre(3.0, 2.0, 1.0, testing::IsNan()));
  const std::list<Pair<int, int>> pairs{{1, 9}, {1, 0}};
  EXPECT_EQ(jitsort::merge(pairs, pairs)[1].value, 0);

  std::istringstream text("1 4");
  std::vector<int> out;
  const std::vector<int> middle{2};
  jitsort::merge(std::istream_iterator<int>(text), std::istream_iterator<int>(), middle.begin(),
                 middle.end(), std::back_inserter(out));
  EXPECT_THAT(out, ElementsAre(1, 2, 4));

  std::array owners{std::make_unique<int>(5), std::make_unique<int>(3)};
  std::array<std::unique_ptr<int>, 2> moved;
  const auto from = std::make_move_iterator(owners.begin());
  jitsort::merge(from, from + 1, from + 1, from + 2, moved.begin(),
                 [](const auto& a, const auto& b) { return *a < *b; });
  EXPECT_EQ(*moved[0], 3);
}

TEST_F(MergeForms, BadInputsAreRefusedOnEveryPath) {
  std::vector<std::string> words{"a", "c", "b", "", "", ""};
  const auto at = words.begin();
  EXPECT_THAT([&] { jitsort::merge(at, at, at, at + 3, at + 3); },
              fails_with("the second array is not in order: item 1 sorts after item 2"));
  EXPECT_THAT([&] { jitsort::merge(at, at + 2, at + 2, at + 3, at + 2); },
              fails_with("the second array and out overlap"));
  EXPECT_THAT(words, ElementsAre("a", "c", "b", "", "", ""));
  std::vector<int> out;
  EXPECT_THAT(
      [&] {
        jitsort::merge(std::array{2, 1}, std::array{1}, std::back_inserter(out));
      },
      fails_with("the first array is not in ascending order: item 0 sorts after item 1"));
  EXPECT_TRUE(out.empty());
}

TEST_F(MergeForms, TheRangesFormReturnsAllThreeEnds) {
  const std::vector<int> first{1, 4};
  const std::vector<int> second{-2, -3};
  std::vector<int> out(4);
  using In = std::vector<int>::const_iterator;
  const std::ranges::merge_result<In, In, int*> ends =
      ranges::merge(first, second, out.data(), {}, {}, std::negate<>{});
  EXPECT_THAT(out, ElementsAre(1, -2, -3, 4));
  EXPECT_TRUE(ends.in1 == first.end() && ends.in2 == second.end() && ends.out == out.data() + 4);
  const auto [in1, in2, end] = ranges::merge(second.begin(), second.end(), first.begin(),
                                             first.begin() + 1, out.begin(), Order::descending);
  EXPECT_THAT(out, ElementsAre(1, -2, -3, 4));
  EXPECT_TRUE(in1 == second.end() && in2 == first.begin() + 1 && end == out.begin() + 3);
  ranges::merge(std::list{2, 3}, first, out.begin());
  EXPECT_THAT(out, ElementsAre(1, 2, 3, 4));

  static_assert([] {
    std::array<int, 3> merged{};
    ranges::merge(std::array{1, 3}, std::array{2}, merged.begin());
    return merged;
  }() == std::array{1, 2, 3});
}

}  // namespace
}  // namespace jitsort::test
