// select, partial_sort, argselect and the ranks of rows.
#include <cmath>

#include "tests/runtime/api_fixture.hpp"
#include "tests/support/guarded_buffer.hpp"

namespace jitsort::test {
namespace {

using testing::ElementsAre;

class SelectOfType : public Api, public testing::WithParamInterface<jitsort_type> {
 protected:
  static void use_level(const char* level) {
    configure({.isa = level});
    init({.types = {Type{GetParam()}}, .effort = Effort::estimate, .argsorts = true});
  }

  // The ends, the middle, and anywhere.
  static size_t some_rank(size_t n, std::mt19937& random) {
    const std::array<size_t, 6> ranks{
        0, n, n / 2, n - n / 50, std::min<size_t>(n, 10), random() % (n + 1)};
    return ranks[random() % ranks.size()];
  }
};

// What is left to do is to sort each side, so doing just that must give the sorted array.
TEST_P(SelectOfType, TheWantedRanksAreInPlaceAndTheRestOnTheirSide) {
  const jitsort_type type = GetParam();
  std::mt19937 random(type);
  for (const char* level : {"", "portable"}) {
    use_level(level);
    for (size_t n = 0, turn = type; n < 9000; n += 1 + n / 5) {
      for (int i = 0; i < 3; ++i, ++turn) {
        const Case input(type, turn % 2 == 1, n, Keys(turn % kKeysCount), turn);
        const size_t k = some_rank(n, random);
        const auto sort_stretch = [&](void* data, size_t first, size_t end) {
          if (first < end)
            jitsort_sort(static_cast<std::byte*>(data) + first * item_bytes(type), end - first,
                         type, input.flags());
        };
        ASSERT_TRUE(input.is_sorted_by([&](void* data, size_t) {
          EXPECT_EQ(jitsort_select(data, n, k, type, input.flags()), JITSORT_OK);
          sort_stretch(data, 0, k);
          sort_stretch(data, k + 1, n);
        })) << k;
        ASSERT_TRUE(input.is_sorted_by([&](void* data, size_t) {
          EXPECT_EQ(jitsort_partial_sort(data, n, k, type, input.flags()), JITSORT_OK);
          sort_stretch(data, k, n);
        })) << k;

        const GuardedCopy order(std::vector<uint32_t>(n, 0));
        ASSERT_EQ(jitsort_argselect(input.input().data(), n, k, order.data(), JITSORT_U32, type,
                                    input.flags()),
                  JITSORT_OK);
        const auto with_sides_sorted = [&](auto indices) {
          std::sort(indices.begin(), indices.begin() + ptrdiff_t(k));
          std::sort(indices.begin() + ptrdiff_t(std::min(k + 1, n)), indices.end());
          return indices;
        };
        ASSERT_TRUE(input.verdict(std::ranges::equal(with_sides_sorted(order.as<uint32_t>()),
                                                     with_sides_sorted(input.stable_order()))))
            << k;
      }
    }
  }
}

TEST_P(SelectOfType, RowsGiveTheRanksAskedFor) {
  const jitsort_type type = GetParam();
  const size_t bytes = item_bytes(type);
  std::mt19937 random(type);
  for (const char* level : {"", "avx2", "portable"}) {
    use_level(level);
    for (size_t n = 1; n < 2500; n += n < 50 ? 1 + random() % 3 : n) {
      const size_t rows = n < 50 ? 1 + random() % 70 : 4;
      const size_t stride = n + random() % 2 * 3;
      const size_t first = std::min(some_rank(n - 1, random), n - 1);
      const size_t count = 1 + some_rank(n - first - 1, random);
      const jitsort_flags flags = random() % 2;
      std::vector<std::byte> matrix(((rows - 1) * stride + n) * bytes);
      std::vector<Case> inputs;
      for (size_t row = 0; row < rows; ++row) {
        inputs.emplace_back(type, flags == 1, n, Keys((row + n) % kKeysCount), row);
        std::ranges::copy(inputs.back().input(), &matrix[row * stride * bytes]);
      }
      const GuardedCopy data(matrix);
      const GuardedCopy alone(std::vector<std::byte>(rows * count * bytes));
      const GuardedCopy items(std::vector<std::byte>(rows * count * bytes));
      const GuardedCopy indices(std::vector<int32_t>(rows * count, 0));
      ASSERT_EQ(jitsort_select_rows(data.data(), rows, n, stride, first, count, alone.data(),
                                    nullptr, 0, type, flags, nullptr),
                JITSORT_OK);
      ASSERT_EQ(jitsort_select_rows(data.data(), rows, n, stride, first, count, items.data(),
                                    indices.data(), JITSORT_I32, type, flags, nullptr),
                JITSORT_OK);
      ASSERT_TRUE(data.as<std::byte>() == matrix);

      const std::vector<int32_t> found = indices.as<int32_t>();
      for (size_t row = 0; row < rows; ++row) {
        const Case& input = inputs[row];
        const std::vector<size_t> order = input.stable_order();
        const size_t at = row * count * bytes;
        ASSERT_TRUE(input.has_ranks(alone.data() + at, first, count))
            << level << ' ' << first << ' ' << count;
        ASSERT_TRUE(input.verdict(
            std::equal(&order[first], &order[first] + count, &found[row * count],
                       [](size_t a, int32_t b) { return a == size_t(b); }) &&
            std::memcmp(items.data() + at, &permuted(input.input(), order)[first * bytes],
                        count * bytes) == 0))
            << first << ' ' << count;
      }
    }
  }
}

INSTANTIATE_TEST_SUITE_P(Api, SelectOfType, testing::Range(0, kTypeCount), name_of_type);

TEST_F(Api, NaNsComeLastInADescendingSelect) {
  std::vector<float> keys(3000, -NAN);
  keys[1] = NAN;
  for (size_t i = 0; i < keys.size(); i += 3) keys[i] = i == 0 ? INFINITY : float(i);
  select(keys, 999, Order::descending);
  EXPECT_EQ(keys[999], 3);
  EXPECT_TRUE(
      std::all_of(keys.begin() + 1000, keys.end(), [](float key) { return std::isnan(key); }));
  EXPECT_EQ(std::ranges::count_if(keys, [](float key) { return std::signbit(key); }), 1999);
  partial_sort(keys, 2, Order::descending);
  EXPECT_THAT(std::vector(keys.begin(), keys.begin() + 2), ElementsAre(INFINITY, 2997));
}

TEST_F(Api, TopKTakesTheLargestAndAMedianTheFirstMiddle) {
  const std::vector<int> rows{1, 7, 7, 3, 9, 0, 4, 2};
  EXPECT_THAT(top_k_rows(rows, 4, 2), ElementsAre(7, 7, 9, 4));
  EXPECT_THAT(top_k_rows(rows, 4, 1, Order::ascending), ElementsAre(1, 0));
  EXPECT_THAT(median_rows(rows, 4), ElementsAre(3, 2));
  EXPECT_EQ(argselect(rows, 6)[6], 2);
  std::array<uint32_t, 4> indices{};
  top_k_rows(rows.data(), 2, 3, 2, nullptr, indices.data(), Stride{4});
  EXPECT_THAT(indices, ElementsAre(1, 2, 0, 2));
}

TEST_F(Api, RanksOutsideTheArrayAreRefused) {
  std::vector<int> keys{3, 1, 2};
  int out = 0;
  EXPECT_THAT([&] { select(keys, 4); }, fails_with("k is 4, more than the 3 items"));
  EXPECT_THAT([&] { partial_sort(keys, SIZE_MAX); }, fails_with("more than the 3 items"));
  EXPECT_THAT([&] { (void)top_k_rows(keys, 3, 4); }, fails_with("a row of 3 items has no k = 4"));
  EXPECT_THAT([&] { median_rows(keys.data(), 1, 0, &out); }, fails_with("a row of 0 items"));
  EXPECT_THAT([&] { median_rows(keys.data(), 1, 3, keys.data()); },
              fails_with("data and out overlap"));
  EXPECT_THAT([&] { median_rows<int>(keys.data(), 1, 3, nullptr); }, fails_with("out is NULL"));
  EXPECT_THAT(keys, ElementsAre(3, 1, 2));
}

}  // namespace
}  // namespace jitsort::test
