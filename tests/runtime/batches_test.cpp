// Rows, columns and segments.
#include <array>
#include <span>

#include "tests/runtime/api_fixture.hpp"

namespace jitsort::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

struct Shape {
  size_t rows;
  size_t columns;
  size_t stride;
};

class Batches : public Api {
 protected:
  // The same arrays can be put to several kernels.
  static auto matrix_test(jitsort_type type, jitsort_flags flags, Purpose purpose, Shape shape) {
    const size_t extent = shape.rows == 0 ? 0 : (shape.rows - 1) * shape.stride + shape.columns;
    Arrangement matrix(type, flags == JITSORT_DESCENDING, extent);
    const bool by_rows = purpose == Purpose::rows;
    for (size_t i = 0; i < (by_rows ? shape.rows : shape.columns); ++i) {
      const auto keys = Keys((i + shape.stride) % kKeysCount);
      by_rows ? matrix.add(i * shape.stride, shape.columns, 1, keys, i)
              : matrix.add(i, shape.rows, shape.stride, keys, i);
    }
    return [=] {
      return matrix.is_sorted_by([&](void* data) {
        const auto sort_matrix = by_rows ? jitsort_sort_rows : jitsort_sort_columns;
        EXPECT_EQ(sort_matrix(data, shape.rows, shape.columns, shape.stride, type, flags, nullptr),
                  JITSORT_OK);
      });
    };
  }

  template <class Offset>
  static testing::AssertionResult sorts_segments(jitsort_type type, jitsort_flags flags,
                                                 const std::vector<size_t>& lengths) {
    std::vector<Offset> offsets{3};
    for (const size_t n : lengths) offsets.push_back(static_cast<Offset>(offsets.back() + n));
    const auto size = static_cast<size_t>(offsets.back());
    Arrangement segments(type, flags == JITSORT_DESCENDING, size);
    for (size_t i = 0; i < lengths.size(); ++i) {
      if (lengths[i] > 1) segments.add(offsets[i], lengths[i], 1, Keys(i % kKeysCount), i);
    }
    return segments.is_sorted_by([&](void* data) {
      EXPECT_EQ(jitsort_sort_segments(data, size, offsets.data(),
                                      static_cast<jitsort_type>(type_of<Offset>), lengths.size(),
                                      type, flags, nullptr),
                JITSORT_OK);
    });
  }
};

class BatchesOfType : public Batches, public testing::WithParamInterface<jitsort_type> {
 protected:
  void SetUp() override {
    Batches::SetUp();
    init({.types = {Type{GetParam()}}, .effort = Effort::estimate, .batches = true});
  }
};

TEST_P(BatchesOfType, EveryCandidateSorts) {
  for (const Purpose purpose : {Purpose::rows, Purpose::columns}) {
    for (const jitsort_flags flags : {JITSORT_ASCENDING, JITSORT_DESCENDING}) {
      for (size_t n = 2; n <= 48; ++n) {
        // More than a block of the most lanes, with and without gaps between the rows.
        const size_t arrays = 33 + (n + GetParam()) % 31;
        const size_t gap = (n + flags) % 2 * 3;
        const Shape shape =
            purpose == Purpose::rows ? Shape{arrays, n, n + gap} : Shape{n, arrays, arrays + gap};
        const auto sorts_matrix = matrix_test(GetParam(), flags, purpose, shape);
        for (const std::string& kernel : candidates(Type{GetParam()}, n, Order(flags), purpose)) {
          force(kernel);
          ASSERT_TRUE(sorts_matrix()) << kernel;
        }
      }
    }
  }
}

TEST_P(BatchesOfType, AnyShapeSorts) {
  std::mt19937 random(GetParam());
  for (int i = 0; i < 120; ++i) {
    Shape shape{random() % (2U << random() % 8), random() % (2U << random() % 7), 0};
    shape.stride = shape.columns + random() % 2 * (random() % 9);
    for (const Purpose purpose : {Purpose::rows, Purpose::columns}) {
      if (purpose == Purpose::columns && shape.rows == 0) continue;
      ASSERT_TRUE(matrix_test(GetParam(), i % 2, purpose, shape)())
          << shape.rows << " by " << shape.columns;
    }
  }
}

TEST_P(BatchesOfType, SegmentsOfAllLengthsMix) {
  std::mt19937 random(GetParam());
  const auto lengths = [&](size_t count) {
    std::vector<size_t> result(count);
    for (size_t& n : result) n = random() % (random() % 50 == 0 ? 700 : 2U << random() % 6);
    return result;
  };
  std::vector<size_t> with_huge = lengths(300);
  with_huge[100] = 20000;
  EXPECT_TRUE(sorts_segments<uint32_t>(GetParam(), JITSORT_ASCENDING, lengths(5000)));
  EXPECT_TRUE(sorts_segments<int32_t>(GetParam(), JITSORT_DESCENDING, with_huge));
  EXPECT_TRUE(
      sorts_segments<uint64_t>(GetParam(), JITSORT_DESCENDING, std::vector<size_t>(203, 7)));
  EXPECT_TRUE(sorts_segments<int64_t>(GetParam(), JITSORT_ASCENDING, lengths(9)));
}

INSTANTIATE_TEST_SUITE_P(Api, BatchesOfType, testing::Range(0, kTypeCount), name_of_type);

TEST_F(Batches, FirstCallsTuneAtEveryLevel) {
  for (const char* level : {"portable", "scalar", "avx2", "avx512", "neon"}) {
    configure({.isa = level});
    EXPECT_TRUE(matrix_test(JITSORT_F32, 1, Purpose::rows, {70, 5, 6})()) << level;
    EXPECT_TRUE(matrix_test(JITSORT_KV64, 0, Purpose::columns, {6, 70, 70})()) << level;
    EXPECT_TRUE(sorts_segments<uint32_t>(JITSORT_I16, 0, std::vector<size_t>(100, 3))) << level;
    EXPECT_STREQ(choice(Type::f32, 5, Order::descending, Purpose::rows).origin, "quick");
  }
}

TEST_F(Batches, WindowsEndByBytesAndByCount) {
  std::vector<size_t> lengths(140'000, 0);
  for (size_t i = 0; i < lengths.size(); i += 61) lengths[i] = i < 70'000 ? 2 : 30;
  EXPECT_TRUE(sorts_segments<uint32_t>(JITSORT_KV64, 0, lengths));
}

TEST_F(Batches, SegmentsBeyondTheCacheSortWindowByWindow) {
  init({.types = {Type::kv64},
        .order = Order::ascending,
        .effort = Effort::estimate,
        .batches = true});
  // Full queues, lengths that skip the queues or wait for them to end, and one of several windows.
  std::vector<size_t> lengths(8000);
  for (size_t i = 0; i < lengths.size(); ++i)
    lengths[i] = i % 50 == 0 ? i % 700 : i % 3 * 5 + i / 400;
  lengths[4321] = 40'000;
  EXPECT_TRUE(sorts_segments<uint32_t>(JITSORT_KV64, 0, lengths));
}

TEST_F(Batches, LongSegmentsQueueBySlotOrNotAtAll) {
  configure({.autotune = "off"});
  std::vector<size_t> lengths(900);
  for (size_t i = 0; i < lengths.size(); ++i)
    lengths[i] = i % 2 == 0 ? 49 + i % 8 : i % 9 == 1 ? 505 + i % 16 : i % 3;
  force("sort.u32.asc.52.portable.introsort.t32");
  EXPECT_TRUE(sorts_segments<uint32_t>(JITSORT_U32, 0, lengths));
  EXPECT_TRUE(sorts_segments<uint32_t>(JITSORT_U32, 0, {2, 0, 1, 3000, 48, 49, 512, 513}));
}

TEST_F(Batches, ColumnsLongerThanTheWindowSortInPlace) {
  EXPECT_TRUE(matrix_test(JITSORT_KVF64, 1, Purpose::columns, {40'000, 7, 8})());
  EXPECT_TRUE(matrix_test(JITSORT_U32, 0, Purpose::columns, {5000, 1, 1})());
}

TEST_F(Batches, SortInsideACallbackWithoutTuning) {
  init(
      {.types = {Type::u16}, .effort = Effort::estimate, .progress = [](Type, size_t done, size_t) {
         if (done != 1) return;
         EXPECT_TRUE(matrix_test(JITSORT_F64, 1, Purpose::rows, {40, 5, 5})());
         EXPECT_TRUE(matrix_test(JITSORT_F64, 1, Purpose::columns, {5, 40, 40})());
         EXPECT_TRUE(sorts_segments<int64_t>(JITSORT_F64, 0, {5, 5, 5, 90}));
       }});
}

TEST_F(Batches, TheCppFormsTakePointersAndRanges) {
  std::array<int, 6> matrix{3, 1, 2, 0, 9, 4};
  sort_rows(matrix.data(), 2, 3);
  EXPECT_THAT(matrix, ElementsAre(1, 2, 3, 0, 4, 9));
  sort_rows(matrix.data(), 2, 2, Stride{3}, Order::descending);
  EXPECT_THAT(matrix, ElementsAre(2, 1, 3, 4, 0, 9));
  sort_columns(matrix, 3, Order::descending);
  EXPECT_THAT(matrix, ElementsAre(4, 1, 9, 2, 0, 3));
  sort_rows(matrix, 2);
  EXPECT_THAT(matrix, ElementsAre(1, 4, 2, 9, 0, 3));
  const std::vector<long> offsets{1, 1, 4, 6};
  sort_segments(matrix, offsets, Order::descending);
  EXPECT_THAT(matrix, ElementsAre(1, 9, 4, 2, 3, 0));
  sort_segments(matrix.data(), offsets.data(), 2);
  EXPECT_THAT(matrix, ElementsAre(1, 2, 4, 9, 3, 0));
  EXPECT_NO_THROW(sort_segments(std::span<int>(), std::array{0, 0}));
}

TEST_F(Batches, BadShapesAndOffsetsMoveNothing) {
  std::array<int, 6> data{6, 5, 4, 3, 2, 1};
  EXPECT_THAT([&] { sort_segments(data, std::array{-1, 2}); }, fails_with("offset 0 is negative"));
  EXPECT_THAT(
      [&] {
        sort_segments(data, std::array{0L, 3L, -4L});
      },
      fails_with("offset 2 is -4, which is negative"));
  EXPECT_THAT(
      [&] {
        sort_segments(data, std::array{0U, 4U, 3U, 6U});
      },
      fails_with("offset 2 is 3, less than the 4"));
  EXPECT_THAT([&] { sort_segments(data, std::array{0, 3, 7}); }, fails_with("past the 6 items"));
  const std::array<uint64_t, 3> wild{0, 3, ~uint64_t{0} - 1};
  EXPECT_THAT([&] { sort_segments(data.data(), wild.data(), 2); }, fails_with("cannot fit"));
  EXPECT_THAT([&] { sort_segments(data.data(), wild.data(), SIZE_MAX); }, fails_with("cannot fit"));
  EXPECT_THAT([&] { sort_segments(data.data(), static_cast<int*>(nullptr), 2); },
              fails_with("offsets is NULL"));
  EXPECT_THAT([&] { sort_rows(data.data(), 2, 3, Stride{2}); }, fails_with("stride"));
  EXPECT_THAT([&] { sort_rows(data.data(), size_t{1} << 62, 4); }, fails_with("cannot fit"));
  EXPECT_THAT([&] { sort_columns(static_cast<int*>(nullptr), 2, 3); }, fails_with("data is NULL"));
  EXPECT_THAT([&] { sort_rows(data, 4); }, fails_with("whole rows of 4"));
  EXPECT_EQ(
      jitsort_sort_segments(data.data(), 6, wild.data(), JITSORT_F64, 1, JITSORT_I32, 0, nullptr),
      JITSORT_ERROR_ARGUMENT);
  EXPECT_THAT(jitsort_last_error(), HasSubstr("offset type"));
  EXPECT_THAT(data, ElementsAre(6, 5, 4, 3, 2, 1));
}

}  // namespace
}  // namespace jitsort::test
