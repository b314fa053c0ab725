// argsort, stable_sort and sort_by_key, against std::stable_sort on the keys as numbers.
#include <climits>
#include <cmath>
#include <numeric>

#include "tests/runtime/api_fixture.hpp"
#include "tests/support/guarded_buffer.hpp"

namespace jitsort::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

class Stable : public Api {
 protected:
  template <class I>
  static testing::AssertionResult argsorts(const Case& input) {
    const GuardedCopy keys(input.input());
    const GuardedCopy order(std::vector<I>(input.size()));
    const jitsort_status status = jitsort_argsort(keys.data(), input.size(), order.data(),
                                                  detail::raw_type<I>, input.type(), input.flags());
    const std::vector<I> indices = order.as<I>();
    return input.verdict(status == JITSORT_OK && keys.as<std::byte>() == input.input() &&
                         std::ranges::equal(indices, input.stable_order(),
                                            [](I a, size_t b) { return size_t(a) == b; }));
  }

  static testing::AssertionResult moves_stably(const Case& input, size_t value_size) {
    const std::vector<size_t> order = input.stable_order();
    const std::vector<std::byte> values = random_bytes(input.size() * value_size);
    const GuardedCopy alone(input.input());
    const GuardedCopy keys(input.input());
    const GuardedCopy moved(values);
    return input.verdict(jitsort_stable_sort(alone.data(), input.size(), input.type(),
                                             input.flags()) == JITSORT_OK &&
                         jitsort_sort_by_key(keys.data(), moved.data(), value_size, input.size(),
                                             input.type(), input.flags()) == JITSORT_OK &&
                         alone.as<std::byte>() == permuted(input.input(), order) &&
                         keys.as<std::byte>() == alone.as<std::byte>() &&
                         moved.as<std::byte>() == permuted(values, order));
  }
};

class StableOfType : public Stable, public testing::WithParamInterface<jitsort_type> {};

TEST_P(StableOfType, EverySizeAndPatternKeepsTiesInOrder) {
  for (const char* level : {"", "avx2", "portable"}) {
    configure({.isa = level});
    init({.types = {Type{GetParam()}}, .effort = Effort::estimate, .argsorts = true});
    for (size_t n = 0, turn = GetParam(); n < 3000; n += 1 + n / 14) {
      for (int i = 0; i < (n < 200 ? 5 : 2); ++i, ++turn) {
        const Case input(GetParam(), turn % 2 == 1, n, Keys(turn % kKeysCount), turn);
        ASSERT_TRUE(turn % 3 == 0 ? argsorts<int32_t>(input) : argsorts<uint64_t>(input)) << level;
        ASSERT_TRUE(moves_stably(input, 1 + turn % 70)) << level;
      }
    }
  }
}

// One call for all arrays must do what one call for each does.
TEST_P(StableOfType, RowsAndSegmentsAgreeWithSingleCalls) {
  const jitsort_type type = GetParam();
  const size_t bytes = item_bytes(type);
  init({.types = {Type{type}}, .effort = Effort::estimate, .batches = true, .argsorts = true});
  std::mt19937 random(type);
  for (int turn = 0; turn < 2 * kKeysCount; ++turn) {
    const bool by_rows = turn % 2 == 0;
    const jitsort_flags flags = turn / 2 % 2;
    const size_t count = 1 + random() % 90;
    const size_t columns = random() % 70;
    const size_t stride = columns + random() % 2 * 3;
    const size_t value_size = 1 + random() % 12;
    std::vector<uint32_t> offsets{by_rows ? 0U : 2U};
    for (size_t i = 0; i < count; ++i)
      offsets.push_back(offsets.back() + (by_rows ? stride : random() % (i == 7 ? 1500 : 25)));
    const size_t size = offsets.back() - (by_rows ? stride - columns : 0);

    const std::vector<std::byte> input =
        Case(type, false, size, Keys(turn % kKeysCount), turn).input();
    const std::vector<std::byte> values = random_bytes(size * value_size);
    std::vector<std::byte> expected_keys = input;
    std::vector<std::byte> expected_values = values;
    std::vector<uint32_t> expected_order(by_rows ? count * columns : size);
    for (size_t i = 0; i < count; ++i) {
      const size_t n = by_rows ? columns : offsets[i + 1] - offsets[i];
      if (n == 0) continue;
      jitsort_argsort(&input[offsets[i] * bytes], n,
                      &expected_order[by_rows ? i * columns : offsets[i]], JITSORT_U32, type,
                      flags);
      jitsort_sort_by_key(&expected_keys[offsets[i] * bytes],
                          &expected_values[offsets[i] * value_size], value_size, n, type, flags);
    }

    const GuardedCopy alone(input);
    const GuardedCopy keys(input);
    const GuardedCopy moved(values);
    const GuardedCopy order(std::vector<uint32_t>(expected_order.size()));
    if (by_rows) {
      jitsort_argsort_rows(keys.data(), count, columns, stride, order.data(), JITSORT_U32, type,
                           flags, nullptr);
      jitsort_stable_sort_rows(alone.data(), count, columns, stride, type, flags, nullptr);
      jitsort_sort_by_key_rows(keys.data(), moved.data(), value_size, count, columns, stride, type,
                               flags, nullptr);
    } else {
      jitsort_argsort_segments(keys.data(), size, offsets.data(), JITSORT_U32, count, order.data(),
                               JITSORT_U32, type, flags, nullptr);
      jitsort_stable_sort_segments(alone.data(), size, offsets.data(), JITSORT_U32, count, type,
                                   flags, nullptr);
      jitsort_sort_by_key_segments(keys.data(), moved.data(), value_size, size, offsets.data(),
                                   JITSORT_U32, count, type, flags, nullptr);
    }
    ASSERT_TRUE(order.as<uint32_t>() == expected_order) << turn;
    ASSERT_TRUE(alone.as<std::byte>() == expected_keys) << turn;
    ASSERT_TRUE(keys.as<std::byte>() == expected_keys) << turn;
    ASSERT_TRUE(moved.as<std::byte>() == expected_values) << turn;
  }
}

TEST_P(StableOfType, RecordsSortByAKeyAtAnyOffset) {
  const jitsort_type type = GetParam();
  const size_t bytes = item_bytes(type);
  if (is_pair(type)) {
    EXPECT_EQ(jitsort_sort_records(nullptr, 0, 32, 0, type, 0), JITSORT_ERROR_ARGUMENT);
    return;
  }
  init({.types = {Type{type}}, .effort = Effort::estimate, .argsorts = true});
  std::mt19937 random(type);
  for (int turn = 0; turn < 6 * kKeysCount; ++turn) {
    const size_t size = bytes + random() % (1U << turn % 8);
    const size_t offset = random() % (size - bytes + 1);
    const Case keys(type, turn % 2 == 1, random() % (4U << random() % 10), Keys(turn % kKeysCount),
                    turn);
    std::vector<std::byte> records = random_bytes(keys.size() * size);
    for (size_t i = 0; i < keys.size(); ++i)
      std::memcpy(&records[i * size + offset], &keys.input()[i * bytes], bytes);
    const GuardedCopy sorted(records);
    sort_records(sorted.data(), keys.size(), {size, offset, Type{type}}, Order(keys.flags()));
    ASSERT_TRUE(keys.verdict(sorted.as<std::byte>() == permuted(records, keys.stable_order())))
        << size << ' ' << offset;
  }
}

INSTANTIATE_TEST_SUITE_P(Api, StableOfType, testing::Range(0, kTypeCount), name_of_type);

TEST_F(Stable, EveryArgsortCandidateAgrees) {
  for (const char* level : {"", "avx2", "scalar"}) {
    configure({.isa = level});
    for (jitsort_type type = JITSORT_U32; type <= JITSORT_F64; ++type) {
      for (size_t n = 2; n < 1100; n += n < 33 ? 1 : n / 2) {
        const auto order = Order((n + type) % 2);
        for (const std::string& kernel : candidates(Type{type}, n, order, Purpose::argsort)) {
          force(kernel);
          for (const Keys keys :
               {Keys::random, Keys::extremes, Keys::few_distinct, Keys::outliers}) {
            const Case input(type, order == Order::descending, n, keys, n);
            ASSERT_TRUE(keys == Keys::random ? argsorts<uint32_t>(input) : argsorts<int64_t>(input))
                << kernel;
          }
        }
      }
    }
  }
}

// Values as wide as the keys ride through a network with them, unless keys tie.
TEST_F(Stable, ShortArraysWithValuesOfTheKeysWidth) {
  for (const char* level : {"", "avx2"}) {
    configure({.isa = level});
    for (jitsort_type type = JITSORT_U32; type <= JITSORT_F64; ++type) {
      init({.types = {Type{type}}, .effort = Effort::estimate, .argsorts = true});
      for (size_t n = 2; n <= 130; ++n) {
        for (const Keys keys :
             {Keys::one_extreme, Keys::one_last, Keys::shared_top_bits, Keys(n % kKeysCount)}) {
          ASSERT_TRUE(moves_stably(Case(type, (n + type) % 2 == 1, n, keys, n), item_bytes(type)))
              << level;
        }
      }
    }
  }
}

// These sizes deal tags into buckets, and spread those of the floats first.
TEST_F(Stable, LongArraysAreDealtIntoBuckets) {
  for (int keys = 0; keys < kKeysCount; ++keys) {
    configure({.isa = keys % 3 == 0 ? "portable" : ""});
    for (const jitsort_type type : {JITSORT_I32, JITSORT_U64, JITSORT_F32, JITSORT_F64}) {
      EXPECT_TRUE(
          argsorts<uint32_t>(Case(type, keys % 2 == 1, 17'000 + 1'500 * keys, Keys(keys), 1)));
    }
  }
  EXPECT_TRUE(argsorts<uint64_t>(Case(JITSORT_U64, false, 270'000, Keys::random, 1)));
}

// Each level of clusters takes another round of tags.
TEST_F(Stable, NestedClustersAreTaggedAgain) {
  std::mt19937_64 random;
  for (const size_t n : {40, 900, 20'000}) {
    std::vector<uint64_t> keys(n);
    for (uint64_t& key : keys)
      key = random() % 3 << 62 | random() % 2 << 36 | random() % 2 << 9 | random() % 2;
    std::vector<size_t> expected(n);
    std::iota(expected.begin(), expected.end(), 0);
    std::ranges::stable_sort(expected, {}, [&](size_t i) { return keys[i]; });
    EXPECT_TRUE(argsort(keys) == expected) << n;
  }
}

TEST_F(Stable, ShortRowsThatShareTagsKeepTheWholeKey) {
  // The ends of the range are one step apart if it wraps; the last two differ in no tag.
  for (const auto& [low, high] :
       {std::pair<uint64_t, uint64_t>{0, UINT64_MAX}, {5, 6}, {1ULL << 60, (1ULL << 60) + 1}}) {
    for (const uint64_t first : {low, high, uint64_t{0}}) {
      const std::vector<uint64_t> keys{first, high, high, low, high, low, low, high};
      EXPECT_THAT(argsort_rows(keys, 2), ElementsAre(0, 1, 1, 0, 1, 0, 0, 1))
          << low << ' ' << first;
    }
  }
}

TEST_F(Stable, ZerosTieAndSoDoNaNs) {
  const std::vector<double> keys{NAN, 0.0, -NAN, -0.0, 1, 0.0, -INFINITY, NAN};
  EXPECT_THAT(argsort(keys), ElementsAre(6, 1, 3, 5, 4, 0, 2, 7));
  EXPECT_THAT(argsort<uint32_t>(keys, Order::descending), ElementsAre(4, 1, 3, 5, 6, 0, 2, 7));
  std::vector<float> zeros{0.0F, -0.0F, -1.0F};
  stable_sort(zeros);
  EXPECT_THAT((std::array{std::signbit(zeros[1]), std::signbit(zeros[2])}),
              ElementsAre(false, true));
}

TEST_F(Stable, ACsrMatrixSortsItsColumnsWithTheirValues) {
  const std::vector<int> row_starts{0, 3, 3, 5};
  std::vector<int> columns{7, 2, 2, 1, 0};
  std::vector<double> values{0.7, 0.2, 0.25, 0.1, 0};
  EXPECT_THAT(argsort_segments<int>(columns, row_starts), ElementsAre(1, 2, 0, 1, 0));
  sort_by_key_segments(columns, values, row_starts);
  EXPECT_THAT(columns, ElementsAre(2, 2, 7, 0, 1));
  EXPECT_THAT(values, ElementsAre(0.2, 0.25, 0.7, 0, 0.1));
  sort_by_key_segments(columns.data(), values.data(), row_starts.data(), 1, Order::descending);
  EXPECT_THAT(values, ElementsAre(0.7, 0.2, 0.25, 0, 0.1));
  stable_sort_segments(values, row_starts, Order::descending);
  stable_sort_segments(values.data(), row_starts.data(), 1);
  EXPECT_THAT(values, ElementsAre(0.2, 0.25, 0.7, 0.1, 0));
  std::array<int64_t, 5> order{};
  argsort_segments(values.data(), row_starts.data(), 3, order.data());
  EXPECT_THAT(order, ElementsAre(0, 1, 2, 1, 0));
}

TEST_F(Stable, RowsTakeRangesAndStrides) {
  std::vector<int> keys{3, 1, 2, 9, 9, 0};
  std::string letters = "abcdef";
  EXPECT_THAT(argsort_rows(keys, 3), ElementsAre(1, 2, 0, 2, 0, 1));
  sort_by_key_rows(keys.data(), letters.data(), 2, 2, Stride{3});
  EXPECT_EQ(letters, "bacdef");
  sort_by_key_rows(keys, letters, 3, Order::descending);
  EXPECT_EQ(letters, "acbdef");
  stable_sort_rows(keys, 2);
  EXPECT_THAT(keys, ElementsAre(2, 3, 1, 9, 0, 9));
  sort_by_key(keys, letters);
  EXPECT_EQ(letters, "ebacdf");
}

TEST_F(Stable, BadArgumentsNameTheCauseAndMoveNothing) {
  std::array<uint32_t, 4> keys{4, 3, 2, 1};
  std::array<uint32_t, 4> other{};
  const auto expect_refusal = [&](jitsort_status status, const char* cause) {
    EXPECT_EQ(status, JITSORT_ERROR_ARGUMENT);
    EXPECT_THAT(jitsort_last_error(), HasSubstr(cause));
    EXPECT_THAT(keys, ElementsAre(4, 3, 2, 1));
    EXPECT_THAT(other, testing::Each(0));
  };
  const auto argsort_as = [&](size_t n, void* order, jitsort_type index_type) {
    return jitsort_argsort(keys.data(), n, order, index_type, JITSORT_U32, 0);
  };
  expect_refusal(argsort_as((size_t{1} << 32) + 1, other.data(), JITSORT_U32),
                 "u32 indices are too narrow");
  expect_refusal(argsort_as((size_t{1} << 31) + 1, other.data(), JITSORT_I32),
                 "i32 indices are too narrow");
  expect_refusal(argsort_as(4, other.data(), JITSORT_U16), "index type 0");
  expect_refusal(argsort_as(4, nullptr, JITSORT_U32), "index array is NULL");
  expect_refusal(argsort_as(2, &keys[1], JITSORT_U32), "overlap");
  expect_refusal(jitsort_sort_by_key(&keys[1], keys.data(), 4, 2, JITSORT_U32, 0),
                 "keys and values overlap");
  expect_refusal(jitsort_sort_by_key(keys.data(), nullptr, 4, 4, JITSORT_U32, 0), "values is NULL");
  expect_refusal(jitsort_sort_by_key(keys.data(), other.data(), 0, 4, JITSORT_U32, 0),
                 "size of an item is 0");
  expect_refusal(jitsort_sort_by_key(keys.data(), other.data(), SIZE_MAX, 4, JITSORT_U32, 0),
                 "cannot fit");
  expect_refusal(jitsort_sort_records(keys.data(), 2, 8, 5, JITSORT_U32, 0),
                 "does not fit a record of 8");
  expect_refusal(jitsort_sort_records(keys.data(), 2, 8, SIZE_MAX, JITSORT_U32, 0), "does not fit");
  expect_refusal(jitsort_sort_with(keys.data(), 4, 4, nullptr, nullptr), "compare is NULL");
  std::array<uint32_t, 4> offsets{0, 2, 4, 4};
  expect_refusal(jitsort_argsort_segments(keys.data(), 4, offsets.data(), JITSORT_U32, 2,
                                          offsets.data(), JITSORT_U32, JITSORT_U32, 0, nullptr),
                 "and offsets overlap");
  expect_refusal(jitsort_sort_segments(offsets.data(), 4, offsets.data(), JITSORT_U32, 2,
                                       JITSORT_U32, 1, nullptr),
                 "data and offsets overlap");
  EXPECT_THAT([&] { sort_by_key(keys, std::span(other).first(3)); },
              fails_with("4 keys and 3 values"));
  EXPECT_THAT(
      [&] {
        sort_by_key_segments(keys, other, std::array{0, 5});
      },
      fails_with("past the 4 items"));
}

// ---- Structs and comparators ----

struct Point {
  char label;
  double x;
  const int16_t y;
};

#pragma pack(push, 1)
struct Packed {
  char label;
  float weight;
};
#pragma pack(pop)

TEST_F(Stable, StructsSortByAMember) {
  struct Named : Point {
    int serial;
  };
  std::vector<Named> points{{{'a', 2.5, 1}, 0}, {{'b', -1, 7}, 1}, {{'c', 2.5, -3}, 2}};
  const auto labels = [](const auto& items) {
    std::string text;
    for (const auto& item : items) text += item.label;
    return text;
  };
  sort(points, &Point::x);
  EXPECT_EQ(labels(points), "bac");
  sort(points.data(), 3, &Point::y);
  EXPECT_EQ(labels(points), "cab");
  sort(points, &Named::serial, Order::descending);
  EXPECT_EQ(labels(points), "cba");
  std::array<Packed, 3> packed{{{'a', 3}, {'b', 1}, {'c', 2}}};
  sort(packed, &Packed::weight);
  EXPECT_EQ(labels(packed), "bca");
  enum class Level : int8_t { low = -1, high = 1 };
  std::array<Pair<Level, char>, 2> levels{{{Level::high, 'h'}, {Level::low, 'l'}}};
  stable_sort(levels, &Pair<Level, char>::key);
  EXPECT_EQ(levels[0].value, 'l');
  EXPECT_NO_THROW(sort(std::span<Point>(), &Point::x));
}

struct Id {
  int number;
};
bool operator<(const Pair<int, Id>& a, const Pair<int, Id>& b) {
  return a.value.number < b.value.number;
}

TEST_F(Stable, AnUnqualifiedIteratorCallStaysWithTheStandardSort) {
  std::vector<Pair<int, Id>> pairs{{1, {9}}, {2, {8}}};
  sort(pairs.begin(), pairs.end());
  EXPECT_EQ(pairs[0].key, 2);
  jitsort::stable_sort(pairs.begin(), pairs.end());
  EXPECT_EQ(pairs[0].key, 1);
  stable_sort(pairs.begin(), pairs.end());
  EXPECT_EQ(pairs[0].key, 2);
}

}  // namespace
}  // namespace jitsort::test
