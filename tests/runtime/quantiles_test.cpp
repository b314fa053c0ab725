// Quantiles, against the definitions in whole numbers. The Python tests compare them with NumPy's,
// bit for bit.
#include <cmath>
#include <limits>

#include "tests/runtime/api_fixture.hpp"
#include "tests/support/guarded_buffer.hpp"
#include "tests/support/strided_array.hpp"

namespace jitsort::test {
namespace {

using testing::DoubleEq;
using testing::ElementsAre;
using testing::IsNan;

constexpr int kMethodCount = 14;
constexpr int64_t kSteps = 64;  // a quantile is so many of these, which a double holds exactly

// Counting items from 1, the quantile lies at n * q + offset. All of that is in 1536ths.
double quantile_by_definition(const std::vector<double>& sorted, int64_t steps,
                              QuantileMethod method) {
  constexpr int64_t kOne = 24 * kSteps;
  const auto n = static_cast<int64_t>(sorted.size());
  if (n == 0) return NAN;
  const int64_t q = 24 * steps;
  const int64_t of_linear = kOne - q;
  const std::array<int64_t, kMethodCount> offsets{of_linear,
                                                  of_linear,
                                                  of_linear,
                                                  of_linear,
                                                  0,
                                                  -kOne / 2,
                                                  of_linear,
                                                  0,
                                                  0,
                                                  kOne / 2,
                                                  q,
                                                  (q + kOne) / 3,
                                                  q / 4 + 3 * kOne / 8,
                                                  of_linear};
  const int64_t place = n * q + offsets.at(static_cast<size_t>(method)) + kOne;
  const int64_t j = place / kOne - 1;
  const int64_t rest = place % kOne;
  double share = double(rest) / kOne;
  switch (method) {
    case QuantileMethod::lower: share = 0; break;
    case QuantileMethod::higher:
    case QuantileMethod::inverted_cdf: share = rest != 0 ? 1 : 0; break;
    case QuantileMethod::nearest: share = 2 * rest + (j % 2 == 0 ? 1 : 0) > kOne ? 1 : 0; break;
    case QuantileMethod::closest_observation: share = rest != 0 || j % 2 != 0 ? 1 : 0; break;
    case QuantileMethod::midpoint:
    case QuantileMethod::mean: share = rest != 0 ? 0.5 : 0; break;
    case QuantileMethod::averaged_inverted_cdf: share = rest != 0 ? 1 : 0.5; break;
    default: break;
  }
  const auto item = [&](int64_t number) { return sorted[std::clamp<int64_t>(number, 1, n) - 1]; };
  return (1 - share) * item(j) + share * item(j + 1);
}

// Whole numbers that every type holds, or NaNs; negative ones only where the type has them.
struct NumberType {
  jitsort_type type;
  bool is_signed;
  uint64_t (*bits_of)(double number);
  bool has_nans = false;
};

uint64_t bits_of_integer(double number) { return static_cast<int64_t>(number); }
uint64_t bits_of_float(double number) { return std::bit_cast<uint32_t>(float(number)); }
uint64_t bits_of_half(double number) {
  const uint64_t bits = bits_of_float(std::abs(number));
  const uint64_t magnitude = std::isnan(number) ? 0x7e01
                             : number == 0      ? 0
                                                : (bits >> 13) - (112 << 10);
  return magnitude | (std::signbit(number) ? 0x8000 : 0);
}

constexpr std::array<NumberType, 12> kNumberTypes{{
    {JITSORT_U8, false, bits_of_integer},
    {JITSORT_I8, true, bits_of_integer},
    {JITSORT_U16, false, bits_of_integer},
    {JITSORT_I16, true, bits_of_integer},
    {JITSORT_U32, false, bits_of_integer},
    {JITSORT_I32, true, bits_of_integer},
    {JITSORT_U64, false, bits_of_integer},
    {JITSORT_I64, true, bits_of_integer},
    {JITSORT_F16, true, bits_of_half, true},
    {JITSORT_BF16, true, [](double number) { return bits_of_float(number) >> 16; }, true},
    {JITSORT_F32, true, bits_of_float, true},
    {JITSORT_F64, true, [](double number) { return std::bit_cast<uint64_t>(number); }, true},
}};

class QuantilesOfType : public Api, public testing::WithParamInterface<NumberType> {
 protected:
  // The next method, new quantiles, and numbers of which none, a few, many or all are NaN.
  void draw(size_t items, size_t quantiles) {
    method_ = QuantileMethod(++turn_ % kMethodCount);
    skips_ = random_() % 3 != 0;
    steps_.resize(quantiles);
    for (int64_t& steps : steps_)
      steps = int64_t(random_() % 2 == 0 ? random_() % 65 : random_() % 5 * 16);
    const size_t nans_in_1000 =
        GetParam().has_nans ? std::array{0, 0, 2, 20, 300, 900, 1000}[random_() % 7] : 0;
    const size_t keys = random_() % 4 == 0 ? 2 : 255;
    numbers_.resize(items);
    for (double& number : numbers_) {
      number = double(random_() % keys) - (GetParam().is_signed ? double(keys >> 1) : 0);
      if (random_() % 1000 < nans_in_1000) number = random_() % 2 == 0 ? NAN : -NAN;
    }
  }

  // call(data, quantiles, out) finds those of each line, whose item i is number place_of(line, i).
  testing::AssertionResult are_right(
      const std::vector<size_t>& lengths, const std::function<size_t(size_t, size_t)>& place_of,
      const std::function<jitsort_status(std::byte*, jitsort_quantiles*, void*)>& call) {
    const size_t bytes = item_bytes(GetParam().type);
    std::vector<std::byte> items(numbers_.size() * bytes);
    for (size_t i = 0; i < numbers_.size(); ++i) {
      const uint64_t bits = GetParam().bits_of(numbers_[i]);
      std::memcpy(&items[i * bytes], &bits, bytes);
    }
    std::vector<double> q;
    for (const int64_t steps : steps_) q.push_back(double(steps) / kSteps);
    const bool is_narrow = random_() % 2 == 0;
    const GuardedCopy data(items);
    const GuardedCopy out(std::vector<std::byte>(q.size() * lengths.size() * (is_narrow ? 4 : 8)));
    size_t empty = 999;
    jitsort_quantiles quantiles{sizeof quantiles,
                                q.data(),
                                q.size(),
                                int(method_),
                                is_narrow ? JITSORT_F32 : JITSORT_F64,
                                skips_ ? 1 : 0,
                                int(turn_ % 2),
                                &empty};
    if (call(data.data(), &quantiles, out.data()) != JITSORT_OK)
      return testing::AssertionFailure() << jitsort_last_error();
    const std::vector<float> narrow = out.as<float>();
    const std::vector<double> values =
        is_narrow ? std::vector<double>(narrow.begin(), narrow.end()) : out.as<double>();
    for (size_t line = 0; line < lengths.size(); ++line) {
      std::vector<double> sorted;
      for (size_t i = 0; i < lengths[line]; ++i) sorted.push_back(numbers_[place_of(line, i)]);
      const size_t nans = std::erase_if(sorted, [](double number) { return std::isnan(number); });
      empty -= sorted.empty() && (skips_ || nans == 0) ? 1 : 0;
      if (nans != 0 && !skips_) sorted.clear();
      std::ranges::sort(sorted);
      for (size_t i = 0; i < q.size(); ++i) {
        const double expected = quantile_by_definition(sorted, steps_[i], method_);
        const double found = values[i * lengths.size() + line];
        if (std::isnan(expected) ? std::isnan(found) : std::abs(found - expected) < 1e-4) continue;
        return testing::AssertionFailure() << "line " << line << ", q " << q[i] << ", method "
                                           << int(method_) << ": " << found << ", not " << expected;
      }
    }
    if (empty != 0) return testing::AssertionFailure() << "the count of empty lines is wrong";
    return testing::AssertionResult(data.as<std::byte>() == items) << "the data has changed";
  }

  std::mt19937 random_{static_cast<unsigned>(GetParam().type)};
  std::vector<double> numbers_;

 private:
  size_t turn_ = 0;
  QuantileMethod method_{};
  bool skips_ = false;
  std::vector<int64_t> steps_;
};

TEST_P(QuantilesOfType, OfEachLineAreThoseOfTheDefinition) {
  const size_t bytes = item_bytes(GetParam().type);
  const auto expect_right = [&](size_t n, size_t lines, size_t quantiles) {
    const StridedArray array(n, lines, random_);
    const jitsort_axis axis = array.axis();
    draw(array.extent(), quantiles);
    EXPECT_TRUE(are_right(
        std::vector(array.lines(), n), [&](size_t line, size_t i) { return array.place(line, i); },
        [&](std::byte* data, jitsort_quantiles* asked, void* out) {
          return jitsort_quantiles_axis(data + array.origin() * bytes, &axis, asked, out,
                                        GetParam().type, nullptr);
        }))
        << array.description();
  };
  for (const char* level : {"portable", ""}) {
    configure({.isa = level, .autotune = "off"});
    for (size_t n = 1, turn = 0; n < 3000; n += 1 + n / 4, ++turn)
      expect_right(n, 1 + random_() % (turn % 5 == 0 ? 9 : 3 + 9000 / (n + 5)),
                   turn % 7 == 0 ? 20 : 1 + turn % 3);
  }
  expect_right(140'000, 1, 3);
  configure({.autotune = "eager"});
  for (const size_t n : {3, 12}) expect_right(n, 700, 2);
}

TEST_P(QuantilesOfType, OfEachSegmentAreThoseOfTheDefinition) {
  configure({.autotune = "off"});
  for (const size_t longest : {0, 3, 9, 40, 300, 2000}) {
    std::vector<size_t> lengths(5 + 9000 / (longest + 3));
    std::vector<uint32_t> offsets{2};
    for (size_t& n : lengths) offsets.push_back(offsets.back() + (n = random_() % (longest + 1)));
    draw(offsets.back(), 1 + longest % 4);
    EXPECT_TRUE(are_right(
        lengths, [&](size_t line, size_t i) { return offsets[line] + i; },
        [&](std::byte* data, jitsort_quantiles* asked, void* out) {
          return jitsort_quantiles_segments(data, offsets.back(), offsets.data(), JITSORT_U32,
                                            lengths.size(), asked, out, GetParam().type, nullptr);
        }))
        << longest;
  }
}

INSTANTIATE_TEST_SUITE_P(Api, QuantilesOfType, testing::ValuesIn(kNumberTypes),
                         [](const auto& one) { return jitsort_type_name(one.param.type); });

// Sixteen brackets keep more than the pool holds. A sample misses keys that are rare, and says
// nothing of the rest where nearly all are NaN.
TEST_F(Api, ALongLineHasItsQuantilesWhateverItsSampleShows) {
  configure({.autotune = "off"});
  constexpr size_t kSize = 150'001;
  std::vector<double> q{0, 1};
  while (q.size() < 16) q.push_back(double(4 * q.size()) / kSteps);
  std::mt19937_64 random;
  const std::array<std::function<float(size_t)>, 5> keys_at{
      [&](size_t) { return float(random() % 9'000'000); }, [](size_t i) { return -float(i); },
      [&](size_t i) { return i % 30'000 == 7 ? float(i) : float(random() % 2); },
      [](size_t i) { return i % 9000 == 1 ? float(i) : NAN; },
      [](size_t i) { return i % 40 == 0 ? std::ldexp(1.F, int(i % 199) - 99) : NAN; }};
  for (const auto& key_at : keys_at) {
    std::vector<float> keys(kSize);
    for (size_t i = 0; i < kSize; ++i) keys[i] = key_at(i);
    std::vector<double> sorted(keys.begin(), keys.end());
    std::erase_if(sorted, [](double key) { return std::isnan(key); });
    std::ranges::sort(sorted);
    const auto found = quantiles<float>(keys, q, {QuantileMethod::higher, true});
    for (size_t i = 0; i < q.size(); ++i) {
      EXPECT_EQ(found[i],
                quantile_by_definition(sorted, int64_t(q[i] * kSteps), QuantileMethod::higher));
    }
  }
}

TEST_F(Api, QuantilesSurviveInfinitiesAndOverflow) {
  configure({.autotune = "off"});
  constexpr double kMost = std::numeric_limits<double>::max();
  const double inf = INFINITY;
  const std::vector<double> pairs{1,      inf,   -inf,  1,     inf,  inf,
                                  -kMost, kMost, kMost, kMost, -inf, inf};
  // Alone, in lanes, and in lanes beside a skipped NaN.
  for (const auto& [copies, n] : {std::pair<size_t, size_t>{1, 2}, {9, 2}, {9, 3}}) {
    std::vector<double> rows;
    for (size_t i = 0; i < 6 * copies; ++i) {
      rows.insert(rows.end(), {pairs[i % 6 * 2], pairs[i % 6 * 2 + 1]});
      rows.resize(rows.size() + n - 2, NAN);
    }
    const auto first_six = [&, axis = Axis{{6 * copies, n}, 1}](double q, QuantileMethod method) {
      std::vector<double> out(axis.shape[0]);
      quantiles_axis(rows.data(), axis, {q}, out.data(), {method, true});
      return std::vector(out.begin(), out.begin() + 6);
    };
    EXPECT_THAT(first_six(0, QuantileMethod::linear),
                ElementsAre(1, -inf, inf, -kMost, kMost, -inf));
    EXPECT_THAT(first_six(0.25, QuantileMethod::linear),
                ElementsAre(inf, -inf, inf, DoubleEq(-kMost / 2), kMost, IsNan()));
    EXPECT_THAT(first_six(0.5, QuantileMethod::mean),
                ElementsAre(inf, -inf, inf, 0, kMost, IsNan()));
  }
  const std::vector<int64_t> wide{INT64_MAX, INT64_MIN, INT64_MAX - 1};
  EXPECT_THAT(quantiles(wide, {0.25}), ElementsAre(0));
  EXPECT_THAT(quantiles<int64_t>(wide, {0.5, 1}, {QuantileMethod::lower}),
              ElementsAre(INT64_MAX - 1, INT64_MAX));
  const std::vector<Float16> halves{{0x0001}, {0xfc00}, {0x7bff}};
  EXPECT_THAT(quantiles(halves, {0, 0.5, 1}), ElementsAre(-inf, 0x1p-24, 65504));
}

TEST_F(Api, MaskedColumnsAndThenAShortenedOneEachGetTheirOwnMedian) {
  configure({.autotune = "off"});
  constexpr size_t kColumns = 9000;  // several tiles
  std::vector<float> images(3 * kColumns);
  for (size_t i = 0; i < images.size(); ++i) images[i] = i % 5 == 0 ? NAN : float(i);
  images[kColumns - 2] = NAN;
  std::vector<float> out(kColumns);
  EXPECT_EQ(quantiles_axis(images.data(), {{3, kColumns}}, {0.5}, out.data(), {.skip_nans = true}),
            kColumns / 5);
  for (size_t i = 0; i < kColumns; ++i) {
    const float median = i == kColumns - 2 ? float(i) + 1.5F * kColumns : images[kColumns + i];
    ASSERT_THAT(out[i], testing::NanSensitiveFloatEq(median)) << i;
  }
}

TEST_F(Api, AnEmptyLineGivesNaNOrIsRefused) {
  const std::vector<int> values{7, 1, 4};
  const std::vector<uint32_t> offsets{0, 3, 3};
  std::vector<float> out(2);
  EXPECT_EQ(quantiles_segments(values, offsets, {0.75}, out.data()), 1);
  EXPECT_THAT(out, ElementsAre(5.5, IsNan()));
  EXPECT_EQ(quantiles_axis<int>(nullptr, {{2, 0}, 1}, {0.5}, out.data()), 2);
  EXPECT_THAT(out, ElementsAre(IsNan(), IsNan()));
  std::vector<int> picked{-1, -1};
  EXPECT_THAT(
      [&] { quantiles_segments(values, offsets, {1}, picked.data(), {QuantileMethod::lower}); },
      fails_with("segment 1 is empty, and i32 has no NaN"));
  EXPECT_THAT(picked, ElementsAre(-1, -1));
}

TEST_F(Api, BadQuantilesAreRefusedWithTheirCause) {
  std::vector<double> values{7, 1, 4};
  for (const double q : {-0.1, 1.5, double(NAN)})
    EXPECT_THAT(
        [&] {
          (void)quantiles(values, {0.5, q});
        },
        fails_with("quantile 1 is not a number from 0 to 1"));
  EXPECT_THAT([&] { (void)quantiles(values, {0.5}, {QuantileMethod{14}}); },
              fails_with("unknown quantile method 14"));
  EXPECT_THAT([] { (void)quantiles<int>(std::vector{1}, {0.5}); }, fails_with("cannot be i32"));
  EXPECT_THAT([&] { quantiles_axis(values.data(), {{3}}, {0.5}, &values[2]); },
              fails_with("data and out overlap"));
  double out = 0;
  EXPECT_THAT(
      [&] {
        quantiles_segments(values, std::vector{0, 4}, {0.5}, &out);
      },
      fails_with("past the 3 items"));
  const size_t one = 1;
  const jitsort_axis axis{sizeof axis, 1, &one, nullptr, 0};
  const jitsort_quantiles asked{sizeof asked, &out, 1, 0, JITSORT_F64, 0, 0, nullptr};
  EXPECT_EQ(jitsort_quantiles_axis(values.data(), &axis, &asked, &values[2], JITSORT_KV32, nullptr),
            JITSORT_ERROR_ARGUMENT);
  EXPECT_THAT(jitsort_last_error(), testing::HasSubstr("not of kv32"));
  EXPECT_THAT(values, ElementsAre(7, 1, 4));
}

}  // namespace
}  // namespace jitsort::test
