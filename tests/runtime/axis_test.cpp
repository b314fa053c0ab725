// sort_axis, argsort_axis and select_axis.
#include "tests/runtime/api_fixture.hpp"
#include "tests/support/guarded_buffer.hpp"
#include "tests/support/strided_array.hpp"

namespace jitsort::test {
namespace {

using testing::ElementsAre;

// An array with keys in it, and the right answers for each line.
class AxisCase {
 public:
  AxisCase(jitsort_type type, jitsort_flags flags, StridedArray array, uint64_t seed)
      : type_(type),
        flags_(flags),
        array_(std::move(array)),
        memory_(random_bytes(array_.extent() * bytes_)) {
    for (size_t line = 0; line < array_.lines(); ++line)
      put(line, Case(type, flags != 0, array_.length(), Keys((seed + line) % kKeysCount), seed));
    // Only now, since lines may share keys. A pair gets a new value here.
    for (size_t line = 0; line < array_.lines(); ++line)
      put(line, lines_.emplace_back(type, flags != 0, line_in(memory_.data(), line)));
  }

  [[nodiscard]] testing::AssertionResult sorts() const {
    const GuardedCopy data(memory_);
    if (jitsort_sort_axis(origin_in(data), &axis_, type_, flags_, nullptr) != JITSORT_OK)
      return failure(jitsort_last_error());
    std::vector<std::byte> restored = data.as<std::byte>();
    for (size_t line = 0; line < lines_.size(); ++line) {
      if (!lines_[line].is_answer(line_in(data.data(), line).data())) return failure("sort");
      for (size_t i = 0; i < array_.length(); ++i) {
        const size_t at = array_.place(line, i) * bytes_;
        std::memcpy(&restored[at], &memory_[at], bytes_);
      }
    }
    return restored == memory_ ? testing::AssertionSuccess() : failure("a gap has changed");
  }

  [[nodiscard]] testing::AssertionResult selects(size_t first, size_t count) const {
    const GuardedCopy data(memory_);
    const GuardedCopy out(std::vector<std::byte>(lines_.size() * count * bytes_));
    if (jitsort_select_axis(origin_in(data), &axis_, first, count, out.data(), nullptr, 0, type_,
                            flags_, nullptr) != JITSORT_OK)
      return failure(jitsort_last_error());
    for (size_t line = 0; line < lines_.size(); ++line) {
      if (!lines_[line].has_ranks(output_of(line, out, count, bytes_).data(), first, count))
        return failure("select");
    }
    return data.as<std::byte>() == memory_ ? testing::AssertionSuccess() : failure("it wrote");
  }

  // With all ranks, as an argsort.
  template <class Index>
  [[nodiscard]] testing::AssertionResult orders(size_t first, size_t count) const {
    const GuardedCopy data(memory_);
    const GuardedCopy out(std::vector<std::byte>(lines_.size() * count * bytes_));
    const GuardedCopy indices(std::vector<Index>(lines_.size() * count, 0));
    const auto index_type = static_cast<jitsort_type>(type_of<Index>);
    const bool is_argsort = count == array_.length();
    if ((is_argsort ? jitsort_argsort_axis(origin_in(data), &axis_, indices.data(), index_type,
                                           type_, flags_, nullptr)
                    : jitsort_select_axis(origin_in(data), &axis_, first, count, out.data(),
                                          indices.data(), index_type, type_, flags_, nullptr)) != 0)
      return failure(jitsort_last_error());
    for (size_t line = 0; line < lines_.size(); ++line) {
      const std::vector<size_t> order = lines_[line].stable_order();
      const std::vector<Index> wanted(&order[first], &order[first] + count);
      if (std::memcmp(output_of(line, indices, count, sizeof(Index)).data(), wanted.data(),
                      count * sizeof(Index)) != 0)
        return failure("indices");
      if (!is_argsort &&
          std::memcmp(output_of(line, out, count, bytes_).data(),
                      &permuted(lines_[line].input(), order)[first * bytes_], count * bytes_) != 0)
        return failure("the items at the indices");
    }
    return testing::AssertionSuccess();
  }

 private:
  void put(size_t line, const Case& keys) {
    for (size_t i = 0; i < keys.size(); ++i)
      std::memcpy(&memory_[array_.place(line, i) * bytes_], &keys.input()[i * bytes_], bytes_);
  }
  [[nodiscard]] std::byte* origin_in(const GuardedCopy& data) const {
    return data.data() + array_.origin() * bytes_;
  }
  [[nodiscard]] std::vector<std::byte> line_in(const std::byte* memory, size_t line) const {
    std::vector<std::byte> items(array_.length() * bytes_);
    for (size_t i = 0; i < array_.length(); ++i)
      std::memcpy(&items[i * bytes_], memory + array_.place(line, i) * bytes_, bytes_);
    return items;
  }
  [[nodiscard]] std::vector<std::byte> output_of(size_t line, const GuardedCopy& out, size_t count,
                                                 size_t bytes) const {
    std::vector<std::byte> items(count * bytes);
    for (size_t i = 0; i < count; ++i)
      std::memcpy(&items[i * bytes], out.data() + array_.output_place(line, i, count) * bytes,
                  bytes);
    return items;
  }
  [[nodiscard]] testing::AssertionResult failure(const char* what) const {
    return testing::AssertionFailure()
           << what << ": " << array_.description() << ", flags " << flags_;
  }

  jitsort_type type_;
  jitsort_flags flags_;
  size_t bytes_ = item_bytes(type_);
  StridedArray array_;
  jitsort_axis axis_ = array_.axis();
  std::vector<std::byte> memory_;
  std::vector<Case> lines_;
};

class AxisOfType : public Api, public testing::WithParamInterface<jitsort_type> {
 protected:
  static std::pair<size_t, size_t> some_ranks(size_t n, std::mt19937& random) {
    if (random() % 3 == 0) return {0, std::min<size_t>(n, 1 + random() % 9)};
    const size_t first = random() % 2 == 0 ? (n - 1) / 2 : random() % n;
    return {first, 1 + random() % (random() % 2 == 0 ? std::min<size_t>(n - first, 2) : n - first)};
  }

  std::mt19937 random_{static_cast<unsigned>(GetParam())};
};

TEST_P(AxisOfType, EveryLayoutGivesWhatEachLineWouldAlone) {
  for (const char* level : {"", "portable"}) {
    configure({.isa = level, .autotune = "off"});
    for (size_t n = 1, turn = 0; n < 6000; n += 1 + n / 4 + random_() % (1 + n / 2), ++turn) {
      const size_t lines = 1 + random_() % (turn % 4 == 0 ? 9 : 4 + 6000 / (n + 20));
      const AxisCase input(GetParam(), turn % 2, StridedArray(n, lines, random_), turn);
      const auto [first, count] = some_ranks(n, random_);
      ASSERT_TRUE(input.sorts());
      ASSERT_TRUE(input.selects(first, count)) << first << ' ' << count;
      ASSERT_TRUE(turn % 3 == 0 ? input.orders<int32_t>(0, n) : input.orders<uint64_t>(0, n));
      ASSERT_TRUE(input.orders<int32_t>(first, count)) << first << ' ' << count;
    }
  }
}

// As above, but with the kernels that are generated for a shape.
TEST_P(AxisOfType, TunedKernelsTakeRowsColumnsAndAMiddleAxis) {
  const auto n = 3 + size_t(GetParam());
  const auto [first, count] = some_ranks(n, random_);
  const auto step = ptrdiff_t(n);
  for (const StridedArray& array :
       {StridedArray({260, n}, {step, 1}, 1), StridedArray({n, 70}, {70, 1}, 0),
        StridedArray({25, n, 3}, {3 * step, 3, 1}, 1)}) {
    const AxisCase input(GetParam(), GetParam() % 2, array, n);
    ASSERT_TRUE(input.sorts());
    ASSERT_TRUE(input.selects(first, count));
    ASSERT_TRUE(input.orders<uint64_t>(0, n));
    ASSERT_TRUE(input.orders<int32_t>(first, count));
  }
}

TEST_P(AxisOfType, TheFirstRanksOfLongColumnsComePieceByPiece) {
  configure({.autotune = "off"});
  const AxisCase input(GetParam(), GetParam() % 2, StridedArray({3500, 3}, {4, 1}, 0), random_());
  for (const auto& [first, count] : {std::pair<size_t, size_t>{0, 1}, {2, 5}, {0, 20}}) {
    EXPECT_TRUE(input.selects(first, count));
    EXPECT_TRUE(input.orders<uint64_t>(first, count));
  }
}

TEST_P(AxisOfType, EveryCandidateSortsLongColumns) {
  for (size_t n = 49 + GetParam(); n <= 512; n += 1 + n / 2) {
    const AxisCase input(GetParam(), n % 2, StridedArray({n, 35}, {37, 1}, 0), n);
    for (const std::string& kernel :
         candidates(Type{GetParam()}, n, Order(n % 2), Purpose::columns)) {
      if (!kernel.starts_with("columns.")) return;
      force(kernel);
      ASSERT_TRUE(input.sorts()) << kernel;
    }
  }
}

INSTANTIATE_TEST_SUITE_P(Api, AxisOfType, testing::Range(0, kTypeCount), name_of_type);

TEST_F(Api, CallsThatOnlyReadTakeLinesThatOverlap) {
  configure({.autotune = "off"});
  for (const size_t n : {5, 70, 600}) {
    for (const ptrdiff_t step : {0, 1, 3}) {
      const AxisCase windows(JITSORT_F32, 0, StridedArray({40, n}, {step, 1}, 1), n);
      EXPECT_TRUE(windows.selects(n / 2, 1));
      EXPECT_TRUE(windows.orders<int32_t>(0, n));
      EXPECT_TRUE(windows.orders<uint64_t>(0, 2));
    }
    EXPECT_TRUE(AxisCase(JITSORT_I64, 1, StridedArray({n, 9}, {0, 1}, 0), n).orders<int32_t>(1, 2));
  }
  const std::vector<int> signal{5, 1, 4, 2, 8, 0};
  std::vector<int> medians(4);
  std::vector<uint32_t> order(12);
  median_rows(signal.data(), 4, 3, medians.data(), order.data(), Stride{1});
  EXPECT_THAT(medians, ElementsAre(4, 2, 4, 2));
  EXPECT_THAT(std::vector(order.begin(), order.begin() + 4), ElementsAre(2, 2, 0, 0));
  argsort_rows(signal.data(), 4, 3, order.data(), Stride{1});
  EXPECT_THAT(order, ElementsAre(1, 2, 0, 0, 2, 1, 1, 0, 2, 2, 0, 1));
}

TEST_F(Api, TheAxisFormsTakeAShapeAndOptions) {
  std::vector<int> cube{9, 1, 3, 7, 5, 4, 0, 2, 8, 6, 2, 6};
  const Axis middle{{2, 3, 2}, 1};
  std::vector<int> out(4);
  std::vector<int64_t> indices(4);
  top_k_axis(cube.data(), middle, 1, out.data(), indices.data());
  EXPECT_THAT(out, ElementsAre(9, 7, 8, 6));
  EXPECT_THAT(indices, ElementsAre(0, 1, 1, 1));
  top_k_axis(cube.data(), middle, 1, out.data(), Order::ascending);
  EXPECT_THAT(out, ElementsAre(3, 1, 0, 2));
  argsort_axis(&cube[3], {{4}, 0, {-1}}, indices.data());
  EXPECT_THAT(indices, ElementsAre(2, 1, 0, 3));
  sort_axis(cube.data(), middle, Order::descending, Threads{2});
  EXPECT_THAT(cube, ElementsAre(9, 7, 5, 4, 3, 1, 8, 6, 2, 6, 0, 2));
  sort_axis<int>(nullptr, {{3, 0}, 0});
  select_axis<int>(nullptr, {{3, 0}, 0}, 2, 1, nullptr);
}

TEST_F(Api, ABadAxisIsRefusedWithItsCause) {
  const std::vector<int> input{4, 3, 2, 1, 0, 9};
  std::vector<int> keys = input;
  const auto sorting = [&](const Axis& axis) {
    return [&, axis] { sort_axis(keys.data(), axis); };
  };
  EXPECT_THAT(sorting({}), fails_with("1 to 64 dimensions, not 0"));
  EXPECT_THAT(sorting({std::vector<size_t>(65, 1)}), fails_with("1 to 64 dimensions, not 65"));
  EXPECT_THAT(sorting({{2, 3}, 2}), fails_with("2 dimensions has no axis 2"));
  EXPECT_THAT(sorting({{2, 3}, 0, {3}}), fails_with("strides, 1, is not that of dimensions, 2"));
  EXPECT_THAT(sorting({{2, 3}, 1, {2, 1}}), fails_with("lines may overlap"));
  EXPECT_THAT(sorting({{2, 3}, 1, {0, 1}}), fails_with("lines may overlap"));
  EXPECT_THAT(sorting({{2, 2}, 1, {1, -1}}), fails_with("lines may overlap"));
  EXPECT_THAT(sorting({{size_t{1} << 32, size_t{1} << 32}, 0}), fails_with("cannot fit in memory"));
  EXPECT_THAT(sorting({{3}, 0, {PTRDIFF_MIN}}), fails_with("the strides"));
  EXPECT_THAT([] { sort_axis<int>(nullptr, {{2}}); }, fails_with("data is NULL"));
  int out = 0;
  EXPECT_THAT([&] { select_axis(keys.data(), {{6}}, 6, 1, &out); },
              fails_with("a line of 6 items has no k = 1 from rank 6 on"));
  EXPECT_THAT(
      [&] {
        select_axis(&keys[5], {{6}, 0, {-1}}, 0, 1, keys.data());
      },
      fails_with("data and out overlap"));
  EXPECT_THAT([&] { argsort_axis(keys.data(), {{3}}, &keys[2]); }, fails_with("overlap"));
  EXPECT_THAT([&] { median_rows(keys.data(), SIZE_MAX / 2, 6, &out, Stride{0}); },
              fails_with("cannot fit in memory"));
  EXPECT_EQ(jitsort_sort_axis(keys.data(), nullptr, JITSORT_I32, 0, nullptr),
            JITSORT_ERROR_ARGUMENT);
  EXPECT_EQ(keys, input);
}

}  // namespace
}  // namespace jitsort::test
