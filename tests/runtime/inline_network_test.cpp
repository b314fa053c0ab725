// Arrays whose size the compiler knows.
#include "tests/runtime/api_fixture.hpp"

namespace jitsort::test {
namespace {

template <class T, size_t kSize>
void expect_fixed_size_sorts() {
  constexpr auto kType = static_cast<jitsort_type>(type_of<T>);
  for (int seed = 0; seed < 4 * kKeysCount; ++seed) {
    const Order order{seed % 2};
    const Case input(kType, order == Order::descending, kSize, Keys(seed % kKeysCount), seed);
    ASSERT_TRUE(input.is_sorted_by([&](void* data, size_t) {
      sort(std::span<T, kSize>(static_cast<T*>(data), kSize), order);
      if (is_pair(kType)) return;
      std::vector<std::byte> by_library = input.input();
      ASSERT_EQ(jitsort_sort(by_library.data(), kSize, kType, input.flags()), JITSORT_OK);
      EXPECT_EQ(std::memcmp(data, by_library.data(), by_library.size()), 0);
    }));
  }
}

template <class... Items>
void expect_types_sort() {
  (expect_fixed_size_sorts<Items, 2>(), ...);
  (expect_fixed_size_sorts<Items, 4>(), ...);
  (expect_fixed_size_sorts<Items, 8>(), ...);
}

TEST_F(Api, AFixedSizeGivesTheLibrarysBytes) {
  expect_types_sort<uint8_t, int8_t, uint16_t, int16_t, uint32_t, int32_t, uint64_t, int64_t,
                    Float16, BFloat16, float, double, Pair<uint32_t, uint32_t>,
                    Pair<int32_t, float>, Pair<float, uint32_t>, Pair<uint64_t, uint64_t>,
                    Pair<int64_t, void*>, Pair<double, uint64_t>, Pair<int32_t, uint64_t>>();
}

template <size_t kSize>
void expect_zeros_and_ones_sort() {
  for (unsigned bits = 0; bits < 1U << kSize; ++bits) {
    std::array<int, kSize> items{};
    for (size_t i = 0; i < kSize; ++i) items[i] = static_cast<int>(bits >> i & 1);
    sort(items);
    ASSERT_TRUE(std::ranges::is_sorted(items)) << bits;
    ASSERT_EQ(std::ranges::count(items, 1), std::popcount(bits));
  }
}

TEST_F(Logged, InlineNetworksSortAllZerosAndOnesWithoutTheLibrary) {
  listen("info");
  []<size_t... kSize>(std::index_sequence<kSize...>) {
    (expect_zeros_and_ones_sort<kSize + 2>(), ...);
  }
  (std::make_index_sequence<7>{});
  double raw[] = {2, NAN, -1};
  sort(raw, Order::descending);
  EXPECT_THAT(raw, testing::ElementsAre(2, -1, testing::IsNan()));
  EXPECT_THAT(lines, testing::IsEmpty());
  expect_zeros_and_ones_sort<9>();
  EXPECT_THAT(lines, testing::Contains(testing::HasSubstr("for 9 items")));
}

TEST_F(Api, AFixedSizeStillRefusesAnUnknownOrder) {
  std::array items{2, 1};
  EXPECT_THAT([&] { sort(items, Order{7}); }, fails_with("unknown flags 7"));
  EXPECT_EQ(items[0], 2);
}

}  // namespace
}  // namespace jitsort::test
