// Compares a call with the standard library's, on seeded items of any type.
#pragma once

#include <algorithm>
#include <random>

#include "tests/runtime/api_fixture.hpp"

namespace jitsort::test {

// Round the limits of the base case, the scans, the stack's scratch and the merge from four ends.
inline constexpr size_t kDropInSizes[]{0, 1, 2, 3, 4, 5, 7, 8, 9, 16, 17, 33, 65, 300, 513, 1500};

// Full of ties, with few, and with all bits in use.
inline std::vector<uint64_t> seeded_numbers(size_t n, size_t turn) {
  std::mt19937_64 random(n * 3 + turn);
  std::vector<uint64_t> numbers(n);
  for (uint64_t& number : numbers)
    number = turn % 3 == 0 ? random() % 5 - 2 : turn % 3 == 1 ? random() % 600 - 300 : random();
  return numbers;
}

// What a sort did to some numbers, seen as ranks by the reference: equal items have equal ranks.
using Ranks = std::vector<size_t>;

inline testing::AssertionResult is_selected(Ranks ranks, const Ranks& sorted, size_t k,
                                            bool has_sorted_start) {
  const auto place = ranks.begin() + static_cast<ptrdiff_t>(k);
  if (!has_sorted_start) std::sort(ranks.begin(), place);
  std::sort(place + (has_sorted_start || k == ranks.size() ? 0 : 1), ranks.end());
  if (ranks == sorted) return testing::AssertionSuccess();
  return testing::AssertionFailure() << "n = " << ranks.size() << ", k = " << k;
}

// Runs all four calls with the options, in a container of what `make` makes of each number.
// `less` is the order that they should give. Items are told apart by ==.
template <class Container, SortPath kPath, class Make, class Less, class... Options>
void expect_as_standard(Make make, Less less, Options... options) {
  static_assert(sort_path<Container, Options...> == kPath);
  size_t turn = 0;
  for (const size_t n : kDropInSizes) {
    const std::vector<uint64_t> numbers = seeded_numbers(n, turn++);
    const auto fresh = [&] {
      Container items;
      std::transform(numbers.begin(), numbers.end(), std::back_inserter(items), make);
      return items;
    };
    Container input = fresh();
    // The reference sorts indices, so that it is compiled once.
    Ranks order(n);
    for (size_t i = 0; i < n; ++i) order[i] = i;
    std::stable_sort(order.begin(), order.end(),
                     std::function<bool(size_t, size_t)>(
                         [&](size_t a, size_t b) { return less(input[a], input[b]); }));
    const auto ranks_of = [&](Container& items) {
      Ranks ranks;
      for (size_t i = 0; i < n; ++i) {
        const std::function<bool(size_t)> is_before = [&](size_t at) {
          return less(input[at], items[i]);
        };
        ranks.push_back(std::partition_point(order.begin(), order.end(), is_before) -
                        order.begin());
      }
      return ranks;
    };

    Container items = fresh();
    jitsort::stable_sort(items.begin(), items.end(), options...);
    for (size_t i = 0; i < n; ++i) ASSERT_TRUE(items[i] == input[order[i]]) << n << ' ' << i;
    const Ranks sorted = ranks_of(items);

    items = fresh();
    jitsort::sort(items, options...);
    ASSERT_EQ(ranks_of(items), sorted);
    for (const size_t k : {n / 200, n / 2, n}) {
      items = fresh();
      jitsort::nth_element(items.begin(), items.begin() + k, items.end(), options...);
      ASSERT_TRUE(is_selected(ranks_of(items), sorted, k, false));
      items = fresh();
      jitsort::partial_sort(items.begin(), items.begin() + k, items.end(), options...);
      ASSERT_TRUE(is_selected(ranks_of(items), sorted, k, true));
    }
  }
}

}  // namespace jitsort::test
