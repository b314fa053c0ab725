// Which arrays are merged. A sort gives the same result either way, so only these tests can tell.
#include "kernels/sort/shortcuts/runs.hpp"

#include <gmock/gmock.h>

#include <random>

namespace jitsort::test {
namespace {

using RunShape = Shape<uint32_t, 4, false>;
using RunItems = std::vector<RunShape::Rec>;

template <class KeyAt>
RunItems items_keyed(size_t n, KeyAt key_at) {
  RunItems items(n);
  for (size_t i = 0; i < n; ++i) items[i].key = static_cast<uint32_t>(key_at(i));
  return items;
}

// As sort finds them.
std::vector<size_t> ends_of_runs(const RunItems& items) {
  const RunShape order(OrdinalMap(Item::u32, Direction::ascending));
  const size_t n = items.size();
  if (!may_have_runs(items.data(), n, order)) return {};
  const Runs runs = find_runs(items.data(), n, order, {},
                              RunLimits::for_items(n, 4).for_repeats_among(items.data(), n));
  return {&runs.bounds[1], &runs.bounds[1] + runs.count};
}

TEST(Runs, AreFoundInBothDirectionsAndBeforeNewKeys) {
  using testing::ElementsAre;
  EXPECT_THAT(ends_of_runs(items_keyed(5000, [](size_t i) { return i % 1000 * 7 + i / 1000; })),
              ElementsAre(1000, 2000, 3000, 4000, 5000));
  EXPECT_THAT(ends_of_runs(items_keyed(5000, [](size_t i) { return i < 3000 ? i : 5500 - i; })),
              ElementsAre(3000, 5000));
  EXPECT_THAT(ends_of_runs(items_keyed(5000, [](size_t i) { return (5000 - i) / 3; })),
              ElementsAre(5000));
  std::mt19937 random;
  EXPECT_THAT(
      ends_of_runs(items_keyed(5000, [&](size_t i) { return i < 4950 ? i : random() % 4000; })),
      ElementsAre(4950));
}

TEST(Runs, AreLeftWhereAnotherWayIsFaster) {
  using testing::IsEmpty;
  std::mt19937 random;
  const auto with_strays = [&](size_t i) { return i % 4001 == 4000 ? random() : 1 << 30; };
  EXPECT_THAT(ends_of_runs(items_keyed(40'000, with_strays)), IsEmpty());
  EXPECT_THAT(ends_of_runs(items_keyed(40'000, [](size_t i) { return i * 56 / 40'000 % 4; })),
              IsEmpty());
  EXPECT_THAT(ends_of_runs(items_keyed(1000, [&](size_t i) { return i < 502 ? i : random(); })),
              IsEmpty());
  EXPECT_THAT(ends_of_runs(items_keyed(1000, [](size_t i) { return i % 100; })), IsEmpty());
}

TEST(Runs, AreSeldomLookedForAmongRandomKeys) {
  std::mt19937 random;
  const RunItems items = items_keyed(10'000, [&](size_t) { return random(); });
  int looks = 0;
  for (size_t first = 0; first < 9000; ++first)
    looks += may_have_runs(&items[first], 1000, RunShape(OrdinalMap())) ? 1 : 0;
  EXPECT_LT(looks, 90);
}

}  // namespace
}  // namespace jitsort::test
