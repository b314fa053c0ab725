// Tables in C and C++, against a comparison of their rows.
#include "tests/runtime/api_fixture.hpp"
#include "tests/support/table_reference.hpp"

namespace jitsort::test {
namespace {

using testing::ElementsAre;
using namespace std::string_literals;

class Tables : public Api {
 protected:
  // The last place shows a write beyond the others.
  template <class Index, class Call>
  static std::vector<uint64_t> written_by(size_t count, Call call) {
    std::vector<Index> indices(count + 1, 77);
    EXPECT_EQ(call(indices.data(), static_cast<jitsort_type>(type_of<Index>)), JITSORT_OK);
    EXPECT_EQ(indices.back(), 77U);
    return {indices.begin(), indices.end() - 1};
  }

  template <class Index>
  static void expect_every_call_right(size_t rows, size_t columns, uint64_t seed) {
    SCOPED_TRACE(testing::Message() << rows << " rows, seed " << seed);
    const TableCase input(rows, columns, seed);
    const std::vector<uint64_t> expected = input.order(rows);
    for (const size_t limit : {SIZE_MAX, size_t{seed % 20}, rows / 9, rows / 2}) {
      const size_t count = std::min(limit, rows);
      ASSERT_TRUE(written_by<Index>(count,
                                    [&](void* order, jitsort_type type) {
                                      return jitsort_table_argsort(input.table(), limit, order,
                                                                   type, nullptr);
                                    }) == std::vector(expected.data(), expected.data() + count))
          << limit;
    }
    size_t length = seed % 2 == 0 ? 1 + seed % 40 : rows / 2 + 1;
    while (rows % length != 0) --length;
    ASSERT_TRUE(written_by<Index>(rows,
                                  [&](void* order, jitsort_type type) {
                                    return jitsort_table_argsort_each(input.table(), length, order,
                                                                      type, nullptr);
                                  }) == input.order(length))
        << length;
    expect_unique<Index>(input, expected);
  }

  template <class Index>
  static void expect_unique(const TableCase& input, const std::vector<uint64_t>& order) {
    std::vector<Index> first;
    std::vector<Index> counts;
    std::vector<Index> inverse(order.size());
    for (const uint64_t row : order) {
      if (first.empty() || !input.are_equal(first.back(), row)) {
        first.push_back(row);
        counts.push_back(0);
      }
      ++counts.back();
      inverse[row] = first.size() - 1;
    }
    const GuardedCopy out[]{GuardedCopy(order), GuardedCopy(order), GuardedCopy(order)};
    const auto room = [&](size_t i) {
      return reinterpret_cast<Index*>(out[i].data() + order.size() * (8 - sizeof(Index)));
    };
    size_t count = 0;
    ASSERT_EQ(jitsort_table_unique(input.table(), room(0), room(1), room(2),
                                   static_cast<jitsort_type>(type_of<Index>), &count, nullptr),
              JITSORT_OK);
    ASSERT_TRUE(std::vector(room(0), room(0) + count) == first);
    ASSERT_TRUE(std::vector(room(1), room(1) + order.size()) == inverse);
    ASSERT_TRUE(std::vector(room(2), room(2) + count) == counts);
  }

  // A longer search sets --gtest_random_seed and --gtest_repeat, with --gtest_shuffle.
  static uint64_t first_seed() {
    return GTEST_FLAG_GET(shuffle) ? 1000 * testing::UnitTest::GetInstance()->random_seed() : 0;
  }
};

TEST_F(Tables, ShortOnesOfEveryLayout) {
  for (size_t i = 0; i < 300 && !HasFailure(); ++i) {
    const auto expect =
        i % 3 == 0 ? expect_every_call_right<uint32_t> : expect_every_call_right<uint64_t>;
    expect(i < 200 ? i % 50 : 6 * (i - 200), 1 + i % 4, first_seed() + i);
  }
}

// Longer than a batch, and than a chunk of the streaming limit.
TEST_F(Tables, LongOnesOfEveryLayout) {
  for (size_t i = 0; i < 12 && !HasFailure(); ++i) {
    const auto expect =
        i % 2 == 0 ? expect_every_call_right<uint32_t> : expect_every_call_right<uint64_t>;
    expect(i % 4 == 0 ? 20'000 : 8200 + 2 * i, 1 + i % 3, first_seed() + i);
  }
}

TEST_F(Tables, MoreColumnsThanAWordHasBits) { expect_every_call_right<uint64_t>(300, 90, 1); }

// A round a word would take millions of rounds, and a call for each would overflow the stack.
TEST_F(Tables, LongEqualStringsAndPrefixesOfEveryLength) {
  const std::string text(size_t{2} << 20, 'x');
  const std::vector<std::string_view> equal{text, text, std::string_view(text).substr(1), text};
  EXPECT_THAT(KeyTable().add(equal).argsort(), ElementsAre(2, 0, 1, 3));

  std::vector<std::string_view> prefixes;
  for (size_t i = 0; i < 4500; ++i) prefixes.emplace_back(text.data(), i * 1013 % 4500);
  const std::vector<size_t> order = KeyTable().add(prefixes, Order::descending).argsort();
  for (size_t i = 0; i < order.size(); ++i) ASSERT_EQ(prefixes[order[i]].size(), 4499 - i);
}

// Streaming would compare the long strings again for each chunk.
TEST_F(Tables, ALimitThatKeepsVeryLongStrings) {
  const std::string text(size_t{1} << 20, 'a');
  std::vector<std::string_view> strings(40'000, "b");
  strings[5] = strings[9] = strings[20'000] = text;
  strings[39'000] = "a";
  EXPECT_THAT(KeyTable().add(strings).argsort(5), ElementsAre(39'000, 5, 9, 20'000, 0));
}

TEST_F(Tables, TheClassTakesEachKindOfColumn) {
  const std::vector<std::string> city{"Oslo", "Bern", "Oslo", "Bern\0"s, "Oslo"};
  const double price[]{1, 2, NAN, 4, 5};
  const uint8_t has_price = 0b01111;
  KeyTable table;
  table.add(city).add(price, {Order::descending, Placement::at_start, &has_price});
  EXPECT_THAT(table.argsort(), ElementsAre(1, 3, 4, 2, 0));
  EXPECT_THAT(table.argsort<int>(2, Threads{2}), ElementsAre(1, 3));

  const bool flags[]{true, false, false, true};
  const int offsets[]{1, 2, 4, 5, 6};
  KeyTable other;
  other.add(flags).add_bytes("xxyyyyxx", 2, 4).add_strings("?abcba", 6, offsets, 4);
  table = std::move(other);
  EXPECT_THAT(table.argsort(Threads{}), ElementsAre(2, 1, 0, 3));
  const KeyTable::Unique distinct = table.unique();
  EXPECT_THAT(distinct.first, ElementsAre(2, 1, 0));
  EXPECT_THAT(distinct.inverse, ElementsAre(2, 1, 0, 2));
  EXPECT_THAT(distinct.counts, ElementsAre(1, 1, 2));
}

TEST_F(Tables, BadColumnsAreRefusedAndAddNothing) {
  uint64_t numbers[]{3, 1, 2};
  KeyTable table;
  EXPECT_THAT([&] { (void)table.argsort(); }, fails_with("no columns"));
  table.add(numbers);
  const auto with_offsets = [&](std::vector<int> offsets) {
    return
        [&table, offsets = std::move(offsets)] { table.add_strings("abcd", 4, offsets.data(), 3); };
  };
  EXPECT_THAT(with_offsets({0, 2, 1, 4}), fails_with("offset 2 is 1, less than the 2"));
  EXPECT_THAT(with_offsets({-1, 2, 3, 4}), fails_with("offset 0 is negative"));
  EXPECT_THAT(with_offsets({0, 2, 3, 5}), fails_with("offset 3 is 5, past the 4"));
  EXPECT_THAT([&] { table.add(numbers, 2); }, fails_with("has 2 rows, and those before it have 3"));
  EXPECT_THAT([&] { table.add(numbers, SIZE_MAX); }, fails_with("at most 2^40"));
  EXPECT_THAT([&] { table.add_bytes(nullptr, 1, 3); }, fails_with("data is NULL"));

  const jitsort_slice slices[]{{"a", 1}, {nullptr, 0}, {nullptr, 1}};
  const auto with = [&](auto change) {
    jitsort_column column{
        sizeof column, JITSORT_LAYOUT_NUMBERS, JITSORT_U8, 3, slices, 0, nullptr, 0, nullptr, 0, 0};
    change(column);
    return [&table, column] { table.add_column(column); };
  };
  EXPECT_THAT(with([](auto& it) { it.layout = JITSORT_LAYOUT_SLICES; }),
              fails_with("string 2 is NULL"));
  EXPECT_THAT(with([](auto& it) { it.layout = 6; }), fails_with("unknown layout"));
  EXPECT_THAT(with([](auto& it) { it.type = JITSORT_KV32; }), fails_with("pairs"));
  EXPECT_THAT(with([](auto& it) { it.flags = 8; }), fails_with("unknown flags"));
  EXPECT_THAT(with([](auto& it) { it.stride = PTRDIFF_MIN; }), fails_with("stride"));
  EXPECT_THAT(with([](auto& it) { it.struct_size = 0; }), fails_with("struct_size"));

  EXPECT_THAT([&] { table.argsort(2, numbers + 1); }, fails_with("overlap"));
  EXPECT_THAT(table.argsort(), ElementsAre(1, 2, 0));
  EXPECT_THAT(numbers, ElementsAre(3, 1, 2));
}

TEST_F(Tables, BadOutputsAreRefused) {
  const TableCase input(6, 1, 1);
  std::array<uint32_t, 11> out{};
  size_t count = 0;
  const auto expect_refusal = [](jitsort_status status, const char* cause) {
    EXPECT_EQ(status, JITSORT_ERROR_ARGUMENT);
    EXPECT_THAT(jitsort_last_error(), testing::HasSubstr(cause));
  };
  for (const size_t length : {0, 4})
    expect_refusal(jitsort_table_argsort_each(input.table(), length, &out, JITSORT_U32, nullptr),
                   "multiple");
  expect_refusal(jitsort_table_argsort(input.table(), 1, nullptr, JITSORT_U32, nullptr), "NULL");
  expect_refusal(jitsort_table_argsort(input.table(), 1, &out, JITSORT_F32, nullptr), "index type");
  expect_refusal(jitsort_table_argsort(nullptr, 1, &out, JITSORT_U32, nullptr), "table is NULL");
  expect_refusal(
      jitsort_table_unique(input.table(), &out, nullptr, &out[5], JITSORT_U32, &count, nullptr),
      "overlap");
  EXPECT_THAT(out, testing::Each(0));
}

}  // namespace
}  // namespace jitsort::test
