// The streaming top-k: in rows, in place, on threads and as an accumulator.
#include <cmath>

#include "tests/runtime/api_fixture.hpp"
#include "tests/support/guarded_buffer.hpp"

namespace jitsort::test {
namespace {

// Its starter kernels serve, so no time goes into tuning.
class TopK : public Api {
 protected:
  static void use_level(const char* level) { configure({.isa = level, .autotune = "off"}); }
  void SetUp() override {
    Api::SetUp();
    use_level("");
  }
};

// A case, and its items in stable order.
class RankedCase : public Case {
 public:
  explicit RankedCase(const Case& input)
      : Case(input), order_(stable_order()), sorted_(permuted(this->input(), order_)) {}

  [[nodiscard]] testing::AssertionResult has_stable_ranks(const GuardedCopy& items,
                                                          const GuardedCopy& indices, size_t first,
                                                          uint64_t first_index = 0) const {
    std::vector<uint64_t> found = indices.as<uint64_t>();
    for (uint64_t& index : found) index -= first_index;
    const std::vector<std::byte> bytes = items.as<std::byte>();
    return verdict(std::equal(found.begin(), found.end(), &order_[first]) &&
                   std::equal(bytes.begin(), bytes.end(), &sorted_[first * item_bytes(type())]))
           << ", " << found.size() << " ranks from " << first;
  }

  [[nodiscard]] testing::AssertionResult is_selected(size_t first, size_t count,
                                                     size_t thread_count = 1) const {
    const jitsort_threads threads{sizeof threads, thread_count, nullptr, nullptr};
    const GuardedCopy data(input());
    const GuardedCopy items(std::vector<std::byte>(count * item_bytes(type())));
    const GuardedCopy indices((std::vector<uint64_t>(count)));
    const auto select = [&](void* index_array) {
      EXPECT_EQ(jitsort_select_rows(data.data(), 1, size(), size(), first, count, items.data(),
                                    index_array, JITSORT_U64, type(), flags(), &threads),
                JITSORT_OK);
    };
    select(nullptr);
    if (auto alone = has_ranks(items.data(), first, count); !alone)
      return alone << ", without indices, " << count << " ranks from " << first;
    select(indices.data());
    return has_stable_ranks(items, indices, first);
  }

  [[nodiscard]] testing::AssertionResult is_partly_sorted(size_t k) const {
    const GuardedCopy data(input());
    EXPECT_EQ(jitsort_partial_sort(data.data(), size(), k, type(), flags()), JITSORT_OK);
    jitsort_sort(data.data() + k * item_bytes(type()), size() - k, type(), flags());
    return is_answer(data.data()) << ", k " << k;
  }

  // Chunks of any lengths go to two accumulators, which are read on the way, and then merged.
  [[nodiscard]] testing::AssertionResult is_accumulated(size_t k, std::mt19937& random) const {
    const uint64_t first_index = random() % 2 == 0 ? 0 : UINT64_MAX - size() + 1;
    std::vector<std::pair<size_t, size_t>> chunks;
    const size_t longest = 1 + (size() >> random() % 8);
    for (size_t first = 0; first < size(); first += chunks.back().second)
      chunks.emplace_back(first, std::min<size_t>(size() - first, random() % (longest + 1)));
    if (random() % 2 == 0) std::ranges::reverse(chunks);
    if (random() % 3 == 0) std::ranges::shuffle(chunks, random);

    std::array<jitsort_top_k*, 2> both{};
    int status = jitsort_top_k_create(k, type(), flags(), both.data()) +
                 jitsort_top_k_create(k + random() % 3, type(), flags(), &both[1]);
    const GuardedCopy data(input());
    const GuardedCopy items(std::vector<std::byte>(std::min(k, size()) * item_bytes(type())));
    const GuardedCopy indices(std::vector<uint64_t>(std::min(k, size())));
    size_t count = 0;
    const auto get = [&] {
      return jitsort_top_k_get(both[0], items.data(), reinterpret_cast<uint64_t*>(indices.data()),
                               &count);
    };
    for (const auto& [first, n] : chunks) {
      status += jitsort_top_k_add(both[random() % 2], data.data() + first * item_bytes(type()), n,
                                  first_index + first);
      if (random() % chunks.size() == 0) status += get();
    }
    status += jitsort_top_k_merge(both[0], both[1]);
    status += get();
    for (jitsort_top_k* one : both) jitsort_top_k_destroy(one);
    if (status != JITSORT_OK || count != std::min(k, size())) return verdict(false);
    return has_stable_ranks(items, indices, 0, first_index);
  }

  [[nodiscard]] testing::AssertionResult passes_all(size_t k, std::mt19937& random) const {
    const size_t ranks = std::min(k, size());
    const size_t count = random() % 2 == 0 ? ranks : 1 + random() % ranks;
    for (const auto& result :
         {is_selected(ranks - count, count), is_selected(size() - ranks, count),
          is_partly_sorted(ranks), is_accumulated(k, random)}) {
      if (!result) return result;
    }
    return testing::AssertionSuccess();
  }

 private:
  std::vector<size_t> order_;
  std::vector<std::byte> sorted_;
};

class TopKOfType : public TopK, public testing::WithParamInterface<jitsort_type> {};

TEST_P(TopKOfType, AgreesWithAStableSort) {
  std::mt19937 random(GetParam());
  for (size_t n = 1, turn = GetParam(); n < 12'000; n += 1 + n / 4 + random() % 9, ++turn) {
    const RankedCase input({GetParam(), random() % 2 == 0, n, Keys(turn % kKeysCount), turn});
    for (const char* level : {"", "avx2", "portable"}) {
      use_level(level);
      ASSERT_TRUE(input.passes_all(1 + random() % (size_t{1} << random() % 8), random)) << level;
    }
  }
}

INSTANTIATE_TEST_SUITE_P(Api, TopKOfType, testing::Range(0, kTypeCount), name_of_type);

template <class Float>
RankedCase case_of_floats(size_t n, bool descending, const std::function<double(size_t)>& key_at) {
  std::vector<Float> keys(n);
  for (size_t i = 0; i < n; ++i) keys[i] = static_cast<Float>(key_at(i));
  return RankedCase({detail::raw_type<Float>, descending, std::as_bytes(std::span(keys))});
}

// Each is longer than the stretch that is summed up at once.
TEST_F(TopK, LongRowsOfAwkwardKeys) {
  std::mt19937 random(1);
  const auto rarely = [&](double usual) { return random() % 9000 == 0 ? double(random()) : usual; };
  const std::vector<std::function<double(size_t)>> patterns{
      [&](size_t) { return double(random()); },
      [](size_t i) { return double(i); },
      [](size_t i) { return double(i % 1000); },
      [](size_t i) { return double(i % 128) - double(i) / 1000; },
      [&](size_t) { return rarely(-HUGE_VAL); },
      [&](size_t i) { return rarely(i % 3 == 0 ? NAN : -NAN); },
      [&](size_t i) { return rarely(i % 5 == 0 ? 0.0 : -0.0); },
  };
  for (const auto& pattern : patterns) {
    for (const RankedCase& input : {case_of_floats<float>(35'003, true, pattern),
                                    case_of_floats<double>(18'001, false, pattern)}) {
      for (const size_t k : {1, 10, 64, 500}) ASSERT_TRUE(input.passes_all(k, random));
    }
  }
}

// Without indices, only rows this long are streamed.
TEST_F(TopK, LongRowsOfKeysThatAreCopied) {
  std::mt19937 random(3);
  for (const jitsort_type type :
       {JITSORT_I8, JITSORT_F16, JITSORT_KVF32, JITSORT_KVI64, JITSORT_U128}) {
    const RankedCase input({type, type % 2 == 0, 33'001, Keys::random, 1});
    for (const size_t k : {1, 20}) ASSERT_TRUE(input.passes_all(k, random));
  }
}

TEST_F(TopK, MoreThanOneBatchOfSurvivorsIsKept) {
  std::mt19937 random(2);
  const RankedCase input({JITSORT_I32, true, 30'000, Keys::nearly_sorted, 1});
  EXPECT_TRUE(input.is_accumulated(5000, random));
}

TEST_F(TopK, ThreadsShareALongRowOrManyRows) {
  constexpr size_t kLength = 400'001;
  constexpr size_t kCount = 5;
  std::vector<int64_t> keys(kLength);
  for (size_t i = 0; i < kLength; ++i) keys[i] = static_cast<int64_t>(i % 99'991 % 50'000);
  for (const size_t rows : {1, 4}) {
    const size_t n = kLength / rows;
    for (const size_t first : {size_t{0}, n - kCount}) {
      std::vector<uint32_t> alone(rows * kCount);
      std::vector<uint32_t> shared(rows * kCount);
      select_rows(keys.data(), rows, n, first, kCount, nullptr, alone.data());
      select_rows(keys.data(), rows, n, first, kCount, nullptr, shared.data(), Threads{3});
      EXPECT_EQ(shared, alone);
      if (rows == 1 && first == 0) {
        EXPECT_THAT(shared, testing::ElementsAre(0, 50'000, 99'991, 149'991, 199'982));
      }
    }
  }
}

TEST_F(TopK, TheAccumulatorCountsOnAndMerges) {
  TopKAccumulator<float> best(3);
  EXPECT_THAT(best.result().items, testing::IsEmpty());
  best.add(std::array{1.0F, NAN});
  EXPECT_THAT(best.result().indices, testing::ElementsAre(0, 1));
  TopKAccumulator<float> other(4);
  other.add(std::vector{7.0F, 2.0F}, uint64_t{1} << 32);
  best.merge(other);
  TopKAccumulator<float> moved = std::move(best);
  const float last = 7;
  moved.add(&last, 1);
  const auto [items, indices] = moved.result();
  EXPECT_THAT(items, testing::ElementsAre(7, 7, 2));
  EXPECT_THAT(indices, testing::ElementsAre(0x1'0000'0000, 0x1'0000'0002, 0x1'0000'0001));

  TopKAccumulator<float> none(0);
  none.add(&last, 1);
  none.merge(moved);
  EXPECT_EQ(none.size(), 0);
}

TEST_F(TopK, BadArgumentsLeaveTheAccumulatorAsItWas) {
  TopKAccumulator<int> best(2);
  const std::array keys{5, 9, 7};
  best.add(keys);
  EXPECT_THAT([&] { best.add(nullptr, 1); }, fails_with("data is NULL"));
  EXPECT_THAT([&] { best.add(keys, UINT64_MAX - 1); }, fails_with("do not fit in 64 bits"));
  EXPECT_THAT([&] { best.merge(best); }, fails_with("itself"));
  EXPECT_THAT([&] { best.merge(TopKAccumulator<int>(1)); }, fails_with("one with k = 1"));
  EXPECT_THAT([&] { best.merge(TopKAccumulator<int>(2, Order::ascending)); },
              fails_with("i32 desc cannot take in one of i32 asc"));
  std::array<uint64_t, 2> both{};
  EXPECT_THAT([&] { best.result(reinterpret_cast<int*>(both.data()), both.data()); },
              fails_with("overlap"));
  EXPECT_THAT(best.result().items, testing::ElementsAre(9, 7));

  EXPECT_THAT([] { TopKAccumulator<int>{SIZE_MAX}; }, fails_with("cannot fit in memory"));
  size_t count = 0;
  EXPECT_EQ(jitsort_top_k_get(nullptr, nullptr, nullptr, &count), JITSORT_ERROR_ARGUMENT);
  EXPECT_EQ(jitsort_top_k_create(1, JITSORT_I32, 0, nullptr), JITSORT_ERROR_ARGUMENT);
}

}  // namespace
}  // namespace jitsort::test
