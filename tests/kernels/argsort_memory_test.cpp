// An Orderer keeps to the scratch memory that it asks for, whatever the keys.
#include <gtest/gtest.h>

#include <random>

#include "kernels/model/operation.hpp"
#include "kernels/sort/shortcuts/scatter.hpp"
#include "kernels/stable/buckets/long_prefixes.hpp"
#include "tests/support/guarded_buffer.hpp"
#include "tests/support/reference.hpp"

namespace jitsort::test {
namespace {

class StandInFinder final : public KernelFinder {
 public:
  [[nodiscard]] const Kernel& find(const Problem& problem, size_t, size_t) const noexcept override {
    return problem.operation->stand_in(problem.item, problem.direction);
  }
};

// The scratch memory ends at an unmapped page.
template <class Index>
std::vector<Index> argsort_in_exact_scratch(Item item, const std::byte* keys, size_t n) {
  const KeyLayout layout = KeyLayout::of_array(layout_of(item), Direction::ascending);
  const bool is_wide = sizeof(Index) == 8;
  const GuardedCopy scratch(std::vector<std::byte>(Orderer::bytes_to_argsort(layout, n, is_wide)));
  std::vector<Index> order(n);
  const StandInFinder finder;
  Orderer(layout, finder, scratch.data()).argsort(keys, n, {order.data(), is_wide});
  return order;
}

TEST(ArgsortMemory, ItNeverFallsAndIsTwelveBytesAnItem) {
  for (const ItemLayout& type : kItems) {
    const KeyLayout layout = KeyLayout::of_array(type, Direction::ascending);
    const size_t constant = type.form == Form::split ? 1200 << 10 : 130 << 10;
    size_t before = 0;
    for (size_t power = 1; power < size_t{1} << 40; power *= 2) {
      for (const size_t n : {power, power + 1, power + power / 2, power + power / 2 + 1}) {
        const size_t bytes = Orderer::bytes_to_argsort(layout, std::min(n, 2 * power));
        ASSERT_GE(bytes, std::exchange(before, bytes)) << type.name << ' ' << n;
        ASSERT_LE(bytes, 12 * n + constant) << type.name << ' ' << n;
      }
    }
  }
}

TEST(ArgsortMemory, EveryMethodStaysWithinIt) {
  constexpr std::array kTypes{Item::u8, Item::f16, Item::f32, Item::u64, Item::u128};
  for (int turn = 0; turn < 5 * kKeysCount; ++turn) {
    const Item item = kTypes[turn / kKeysCount];
    const size_t n = std::array{448, 1025, 4097}[(turn + turn / kKeysCount) % 3];
    const Case input(static_cast<jitsort_type>(item), false, n, Keys(turn % kKeysCount), turn);
    EXPECT_TRUE(input.verdict(std::ranges::equal(
        argsort_in_exact_scratch<uint32_t>(item, input.input().data(), n), input.stable_order())));
  }
}

// The sample is spread evenly, and yet a tenth of the keys fall into one bucket.
TEST(ArgsortMemory, KeysThatFoolTheSampleNeedNoMore) {
  constexpr size_t kSize = kMostTaggedAtOnce + 1;
  std::mt19937_64 random;
  std::vector<uint64_t> keys(kSize);
  for (size_t i = 0; i < kSize; ++i)
    keys[i] = i % 10 == 0 ? (1ULL << 62) + random() % 999 : random();
  for (size_t i = 0; i < kLongSamples; ++i)
    keys[sample_position(i, kSize / kLongSamples)] = random();
  const auto order = argsort_in_exact_scratch<uint64_t>(
      Item::u64, reinterpret_cast<const std::byte*>(keys.data()), kSize);
  EXPECT_TRUE(std::ranges::adjacent_find(order, [&](size_t a, size_t b) {
                return std::pair(keys.at(a), a) >= std::pair(keys.at(b), b);
              }) == order.end());
}

}  // namespace
}  // namespace jitsort::test
