// merge, and the merges in place by which sort joins runs.
#include <numeric>

#include "tests/runtime/api_fixture.hpp"
#include "tests/support/guarded_buffer.hpp"

namespace jitsort::test {
namespace {

using ItemBytes = std::vector<std::byte>;

// The items of a case, dealt to two runs. Their stable sort, first run first, is the answer.
class TwoRuns {
 public:
  // Items go to the second run by chance, `streak` neighbours at a time.
  TwoRuns(const Case& all, double second_share, size_t streak, std::mt19937& random)
      : all_(all), bytes_(item_bytes(all.type())) {
    std::array<std::vector<size_t>, 2> dealt;
    size_t run = 0;
    for (size_t rank = 0; const size_t index : all.stable_order()) {
      if (rank++ % streak == 0) run = std::bernoulli_distribution(second_share)(random) ? 1 : 0;
      dealt[run].push_back(index);
    }
    for (run = 0; run < 2; ++run) runs[run] = picked(all.input(), dealt[run]);
  }

  [[nodiscard]] ItemBytes joined() const {
    ItemBytes both = runs[0];
    both.insert(both.end(), runs[1].begin(), runs[1].end());
    return both;
  }

  [[nodiscard]] ItemBytes answer() const {
    const ItemBytes both = joined();
    return picked(both, Case(all_.type(), all_.flags() != 0, both).stable_order());
  }

  // Each array touches an unmapped page, at its start or at its end.
  jitsort_status merge(ItemBytes& out, bool at_start) const {
    static std::array<GuardedBuffer, 3> buffers;
    std::array<std::byte*, 3> places{};
    for (size_t i = 0; i < 3; ++i) {
      const ItemBytes& contents = i < 2 ? runs[i] : out;
      buffers[i].reserve(contents.size());
      places[i] = at_start ? buffers[i].begin() : buffers[i].end() - contents.size();
      std::ranges::copy(contents, places[i]);
    }
    const jitsort_status status =
        jitsort_merge(places[0], size(0), places[1], size(1), places[2], all_.type(), all_.flags());
    std::copy_n(places[2], out.size(), out.begin());
    return status;
  }

  [[nodiscard]] size_t size(size_t run) const { return runs[run].size() / bytes_; }

  std::array<ItemBytes, 2> runs;

 private:
  [[nodiscard]] ItemBytes picked(const ItemBytes& items, const std::vector<size_t>& indices) const {
    ItemBytes result(indices.size() * bytes_);
    for (size_t i = 0; i < indices.size(); ++i)
      std::memcpy(&result[i * bytes_], &items[indices[i] * bytes_], bytes_);
    return result;
  }

  const Case& all_;
  size_t bytes_;
};

class MergeOfType : public Api, public testing::WithParamInterface<jitsort_type> {
 protected:
  // Calls test(turn) at each level that this CPU has, with a number that differs between them.
  static void at_each_level(const std::function<void(size_t)>& test) {
    const std::string highest = info().isa;
    std::vector<std::string> levels{"portable", "scalar", highest};
    if (highest == "avx512") levels.emplace_back("avx2");
    for (size_t i = 0; i < levels.size() && !HasFatalFailure(); ++i) {
      configure({.isa = levels[i], .autotune = "off"});
      SCOPED_TRACE(levels[i]);
      test(GetParam() + 31 * i);
    }
  }

  static constexpr std::array kShares{0.5, 0.5, 0.3, 0.9, 0.03, 0.995, 0.0, 1.0};
  static constexpr std::array<size_t, 6> kStreaks{1, 1, 1, 7, 40, 300};
  static constexpr std::array kMergedKeys{Keys::random,       Keys::extremes,   Keys::one_extreme,
                                          Keys::few_distinct, Keys::mostly_one, Keys::all_last,
                                          Keys::one_last,     Keys::outliers,   Keys::random};
};

TEST_P(MergeOfType, GivesTheStableSortOfBoth) {
  at_each_level([](size_t turn) {
    std::mt19937 random(turn);
    const auto check = [&](size_t n) {
      const Case all(GetParam(), random() % 2 == 1, n, kMergedKeys[++turn % kMergedKeys.size()],
                     random());
      const TwoRuns input(all, kShares[random() % kShares.size()],
                          kStreaks[random() % kStreaks.size()], random);
      const ItemBytes answer = input.answer();
      for (const bool at_start : {false, true}) {
        ItemBytes out(answer.size());
        ASSERT_EQ(input.merge(out, at_start), JITSORT_OK) << jitsort_last_error();
        ASSERT_TRUE(all.verdict(out == answer)) << input.size(0) << " + " << input.size(1);
      }
    };
    for (size_t n = 0; n < 1200 && !HasFatalFailure(); n += 1 + n / 12) check(n);
    // In more than one piece; 8-bit keys are counted from a length between these.
    check(turn % 2 == 0 ? 17'000 : 4200);
  });
}

TEST_P(MergeOfType, NamesTheFirstItemOutOfOrderAndWritesNothing) {
  at_each_level([](size_t turn) {
    std::mt19937 random(turn);
    const size_t bytes = item_bytes(GetParam());
    size_t refusals = 0;
    for (size_t n = 4; n < 700; n += 1 + n / 6, ++turn) {
      const Case all(GetParam(), random() % 2 == 1, n,
                     turn % 3 == 0 ? Keys::extremes : Keys::random, turn);
      TwoRuns input(all, 0.5, 1, random);
      const size_t run = random() % 2;
      if (input.size(run) < 2) continue;
      const size_t last = input.size(run) - 2;
      const size_t index = std::array<size_t, 3>{0, last, random() % (last + 1)}[random() % 3];
      std::byte* const item = &input.runs[run][index * bytes];
      std::swap_ranges(item, item + bytes, item + bytes);
      const bool were_equal =
          Case(GetParam(), all.flags() != 0, {item, 2 * bytes}).stable_order()[0] == 0;
      const ItemBytes before = random_bytes(n * bytes);
      ItemBytes out = before;
      ASSERT_EQ(input.merge(out, turn % 2 == 0), were_equal ? JITSORT_OK : JITSORT_ERROR_ARGUMENT);
      ASSERT_TRUE(all.verdict(out == (were_equal ? input.answer() : before)));
      if (were_equal) continue;
      ++refusals;
      EXPECT_EQ(jitsort_last_error(),
                std::string(run == 0 ? "the first" : "the second") + " array is not in " +
                    (all.flags() != 0 ? "descending" : "ascending") + " order: item " +
                    std::to_string(index) + " sorts after item " + std::to_string(index + 1));
    }
    EXPECT_GT(refusals, 5);
  });
}

// Up to 16 KiB go through a buffer, and more through blocks of 8 KiB, three of them spare.
TEST_P(MergeOfType, SortJoinsRunsThatEndRoundTheEdgesOfBlocks) {
  configure({.autotune = "off"});
  const jitsort_type type = GetParam();
  const size_t bytes = item_bytes(type);
  if (bytes == 1) return;  // those are counted
  const size_t block = 8192 / bytes;
  std::mt19937 random(type);
  for (const size_t blocks : {1, 2, 3, 5}) {
    for (const size_t n : {blocks * block - 1, blocks * block, blocks * block + 1}) {
      const Case input(type, random() % 2 == 1, n,
                       random() % 3 == 0 ? Keys::few_distinct : Keys::random, n);
      const size_t middle = blocks == 1 ? n / 2 : (1 + random() % (blocks - 1)) * block;
      ASSERT_TRUE(input.is_sorted_by([&](void* data, size_t) {
        const size_t first = middle - 1 + random() % 3;
        jitsort_sort(data, first, type, input.flags());
        jitsort_sort(static_cast<std::byte*>(data) + first * bytes, n - first, type, input.flags());
        EXPECT_EQ(jitsort_sort(data, n, type, input.flags()), JITSORT_OK);
      }));
    }
  }
}

INSTANTIATE_TEST_SUITE_P(Api, MergeOfType, testing::Range(0, kTypeCount), name_of_type);

// The first run has two keys of each three, or the last third, so that the halves must be
// regrouped.
TEST_F(Api, SortJoinsRunsOfMoreThan32MiB) {
  configure({.autotune = "off"});
  using Item = Pair<uint64_t, uint64_t>;
  constexpr size_t kThird = 700'001;
  GuardedBuffer buffer;
  buffer.reserve(3 * kThird * sizeof(Item));
  Item* const items = reinterpret_cast<Item*>(buffer.end()) - 3 * kThird;
  for (const bool interleaves : {true, false}) {
    for (size_t i = 0; i < 3 * kThird; ++i) {
      const size_t place = !interleaves ? (i + kThird) % (3 * kThird)
                           : i % 3 == 2 ? 2 * kThird + i / 3
                                        : i - i / 3;
      items[place] = {i, ~i};
    }
    sort(items, 3 * kThird);
    size_t right = 0;
    while (right < 3 * kThird && items[right].key == right && items[right].value == ~right) ++right;
    EXPECT_EQ(right, 3 * kThird);
  }
}

TEST_F(Api, MergeRefusesBadArguments) {
  std::vector<int> items{1, 3, 2, 4, 0, 0, 0, 0};
  const std::vector<int> before = items;
  int* const at = items.data();
  const int* const none = nullptr;
  EXPECT_THAT([&] { merge(at + 2, 2, at, 2, at + 3); },
              fails_with("the first array and out overlap"));
  EXPECT_THAT([&] { merge(at, 1, at + 4, 2, at + 2); },
              fails_with("the second array and out overlap"));
  EXPECT_THAT([&] { merge(none, 1, at, 2, at + 4); }, fails_with("the first array is NULL"));
  EXPECT_THAT([&] { merge(at, 2, at, SIZE_MAX, at + 4); }, fails_with("is a count negative?"));
  EXPECT_THAT([&] { merge(at, 2, at, 2, at + 4, Order{2}); }, fails_with("unknown flags"));
  EXPECT_EQ(jitsort_merge(at, 2, at, 2, nullptr, JITSORT_I32, 0), JITSORT_ERROR_ARGUMENT);
  EXPECT_EQ(jitsort_merge(at, 2, at, 2, at + 4, 99, 0), JITSORT_ERROR_ARGUMENT);
  EXPECT_EQ(jitsort_merge(at, 1, reinterpret_cast<char*>(at) + 1, 1, at + 4, JITSORT_I32, 0),
            JITSORT_ERROR_ARGUMENT);
  EXPECT_EQ(jitsort_merge(nullptr, 0, nullptr, 0, nullptr, JITSORT_F32, 0), JITSORT_OK);
  EXPECT_EQ(items, before);
  EXPECT_EQ(merge(at, 2, at, 2, at + 4), at + 8);
  EXPECT_THAT(items, testing::ElementsAre(1, 3, 2, 4, 1, 1, 3, 3));
}

}  // namespace
}  // namespace jitsort::test
