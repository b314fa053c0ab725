// The inputs that argsort and stable_sort treat specially, or once took much longer for, at sizes
// on both sides of where each method takes over.
#include <cmath>
#include <cstring>

#include "tests/runtime/api_fixture.hpp"
#include "tests/support/guarded_buffer.hpp"

namespace jitsort::test {
namespace {

constexpr size_t kLongArray = (size_t{1} << 18) + 77;

__extension__ using Unsigned128 = unsigned __int128;

// NaNs go last in both directions.
template <class Key>
bool precedes_as_number(Key a, Key b, bool descending) {
  if constexpr (std::is_floating_point_v<Key>) {
    if (std::isnan(a) || std::isnan(b)) return !std::isnan(a);
  }
  return descending ? b < a : a < b;
}

bool have_same_bytes(const void* a, const void* b, size_t bytes) {
  return std::memcmp(a, b, bytes) == 0;
}

// Indices in range, whose keys never fall and which rise among equal keys, are the stable order.
// That takes one pass, where a reference sort would take most of the test's time.
template <class Key, class Index>
bool is_the_stable_order(const std::vector<Key>& all_keys, const Index* order, bool descending) {
  const Key* const keys = all_keys.data();
  const size_t n = all_keys.size();
  for (size_t i = 1; i < n; ++i) {
    const size_t a = order[i - 1];
    const size_t b = order[i];
    if (a >= n || b >= n || precedes_as_number(keys[b], keys[a], descending) ||
        (a >= b && !precedes_as_number(keys[a], keys[b], descending)))
      return false;
  }
  return true;
}

class Cliffs : public Api {
 protected:
  void SetUp() override {
    Api::SetUp();
    configure({.autotune = "off"});  // starters have all the parts, and cost nothing to generate
  }

  uint64_t random() {
    const uint64_t bits = (state_ += 0x9e3779b97f4a7c15) * 0xbf58476d1ce4e5b9;
    return (bits ^ bits >> 31) * 0x94d049bb133111eb;
  }
  size_t below(size_t bound) { return (random() >> 20) % bound; }
  double fraction() { return static_cast<double>(static_cast<int64_t>(random())) * 0x1p-63; }

  template <class Key, class KeyAt>
  static std::vector<Key> keys_of(size_t n, KeyAt key_at) {
    std::vector<Key> keys(n);
    Key* const first = keys.data();
    for (size_t i = 0; i < n; ++i) first[i] = static_cast<Key>(key_at(i));
    return keys;
  }

  // Narrow indices in one direction and wide ones in the other; calls take turns at which.
  template <class Key>
  bool argsorts(const std::vector<Key>& keys, jitsort_type type = detail::raw_type<Key>) {
    const bool swaps = ++calls_ % 2 == 0;
    return argsorts_as<uint32_t>(keys, type, swaps) && argsorts_as<uint64_t>(keys, type, !swaps);
  }

  template <class Index, class Key>
  static bool argsorts_as(const std::vector<Key>& keys, jitsort_type type, bool descending) {
    const GuardedCopy input(keys);
    const GuardedCopy order(std::vector<Index>(keys.size()));
    return jitsort_argsort(input.data(), keys.size(), order.data(), detail::raw_type<Index>, type,
                           descending ? JITSORT_DESCENDING : JITSORT_ASCENDING) == JITSORT_OK &&
           is_the_stable_order(keys, reinterpret_cast<const Index*>(order.data()), descending);
  }

  // As pairs, and as records of an odd size.
  template <class Key>
  bool moves(const std::vector<Key>& keys) {
    using Value = std::conditional_t<sizeof(Key) == 4, uint32_t, uint64_t>;
    constexpr size_t kRecordBytes = sizeof(Key) + sizeof(Value) + 1;
    const size_t n = keys.size();
    const bool descending = ++calls_ % 2 == 0;
    const Order direction = descending ? Order::descending : Order::ascending;
    std::vector<Pair<Key, Value>> pairs(n);
    std::vector<std::byte> records(n * kRecordBytes);
    for (size_t i = 0; i < n; ++i) {
      pairs[i] = {keys[i], static_cast<Value>(i)};
      std::memcpy(&records[i * kRecordBytes + 1], &pairs[i], sizeof pairs[i]);
    }
    stable_sort(pairs.data(), n, direction);
    sort_records(records.data(), n, {kRecordBytes, 1, type_of<Key>}, direction);
    const std::vector<size_t> order = keys_of<size_t>(n, [&](size_t i) { return pairs[i].value; });
    if (!is_the_stable_order(keys, order.data(), descending)) return false;
    for (size_t i = 0; i < n; ++i) {
      if (!have_same_bytes(&pairs[i].key, &keys[order[i]], sizeof(Key)) ||
          !have_same_bytes(&records[i * kRecordBytes + 1], &pairs[i], sizeof pairs[i]))
        return false;
    }
    return true;
  }

 private:
  uint64_t state_ = 0;
  unsigned calls_ = 0;
};

TEST_F(Cliffs, AMillionReversedKeys) {
  constexpr size_t kSize = 1'000'000;
  const auto keys = keys_of<int64_t>(kSize, [](size_t i) { return kSize - i; });
  EXPECT_TRUE(argsorts_as<uint64_t>(keys, JITSORT_I64, false));
}

TEST_F(Cliffs, AMillionBytes) {
  const auto keys = keys_of<int8_t>(1'000'000, [&](size_t) { return random() >> 56; });
  EXPECT_TRUE(argsorts_as<uint64_t>(keys, JITSORT_I8, false));
}

TEST_F(Cliffs, AMillionDoublesWith200Values) {
  const auto values = keys_of<double>(200, [&](size_t) { return fraction(); });
  const auto keys = keys_of<double>(1'000'000, [&](size_t) { return values[below(200)]; });
  EXPECT_TRUE(argsorts_as<uint64_t>(keys, JITSORT_F64, false));
}

TEST_F(Cliffs, ShortArraysWhoseTopBitsCollide) {
  for (size_t n = 2; n <= 70; ++n) {
    const auto wide = keys_of<uint64_t>(n, [&](size_t) { return below(2) << 63 | below(40); });
    const auto narrow = keys_of<uint32_t>(n, [&](size_t) { return below(2) << 31 | below(40); });
    EXPECT_TRUE(argsorts(wide) && moves(wide) && argsorts(narrow) && moves(narrow)) << n;
  }
}

TEST_F(Cliffs, KeysOfOneAndTwoBytes) {
  for (const size_t n : {384, 385, 1500, 4096, 4097, 20'001}) {
    for (const size_t values : {3, 65'536}) {
      const auto draw = [&](size_t) { return below(values) * 40'503; };
      EXPECT_TRUE(argsorts(keys_of<uint8_t>(n, draw)) && argsorts(keys_of<int16_t>(n, draw)))
          << n << ' ' << values;
    }
  }
}

// A sample misses the stray key. Zeros and NaNs differ in their bits, and are equal.
TEST_F(Cliffs, FewKeysAndDominantOnes) {
  const std::array<double, 6> specials{0.0, -0.0, NAN, -NAN, 1, -INFINITY};
  for (const size_t n : {448, 1003, 9001}) {
    for (const size_t values : {2, 3, 4, 8, 9, 150}) {
      auto ints = keys_of<int32_t>(n, [&](size_t) { return below(values) * 0x9e3779b9; });
      auto floats = keys_of<double>(n, [&](size_t) { return double(below(values)) - 1; });
      EXPECT_TRUE(argsorts(ints) && argsorts(floats)) << n << ' ' << values;
      ints[n - 1] = 7;
      floats[n / 2] = -0.0;
      EXPECT_TRUE(argsorts(ints) && argsorts(floats)) << n << ' ' << values;
    }
    EXPECT_TRUE(argsorts(keys_of<float>(n, [&](size_t) { return specials[below(4)]; }))) << n;
    for (const size_t rarity : {4, 30}) {
      const auto sparse = keys_of<double>(
          n, [&](size_t) { return below(rarity) == 0 ? fraction() : specials[below(50) / 49]; });
      EXPECT_TRUE(argsorts(sparse) && moves(sparse)) << n << ' ' << rarity;
    }
  }
}

TEST_F(Cliffs, RunsWithTiesZerosAndNaNs) {
  for (const size_t n : {200, 450, 1100, 9000}) {
    for (const size_t runs : {1, 2, 5}) {
      for (const size_t appended : {size_t{0}, n / 100, n / 5}) {
        const size_t length = (n - appended + runs - 1) / runs;
        const size_t copies = 1 + below(2) * 2;
        const size_t reversed = below(3);
        const auto ints = keys_of<int32_t>(n, [&](size_t i) {
          const size_t step = i / length == reversed ? length - 1 - i % length : i % length;
          return (i < n - appended ? step : below(length)) / copies - length / 8;
        });
        const auto floats = keys_of<double>(n, [&](size_t i) {
          const double number = ints[i] > int32_t(length / 2) ? NAN : ints[i];
          return number > 0 || number < 0 || below(2) == 0 ? number : -number;
        });
        EXPECT_TRUE(argsorts(ints) && moves(ints) && argsorts(floats) && moves(floats))
            << n << ' ' << runs << ' ' << appended;
      }
    }
  }
}

// Between the extremes, groups of keys differ only in bits that a 64-bit tag lacks.
TEST_F(Cliffs, RunsWhoseTagsTie) {
  constexpr size_t kHalf = 4500;
  for (const size_t group : {4, 1000}) {
    const auto keys = keys_of<uint64_t>(2 * kHalf, [&](size_t i) {
      const size_t step = i < kHalf ? i : 2 * kHalf - 1 - i;
      return step / group * (UINT64_MAX / kHalf * group >> 20 << 20) + step % group * 2 + i / kHalf;
    });
    EXPECT_TRUE(argsorts(keys)) << group;
  }
}

TEST_F(Cliffs, LongArraysThatAreEvenCrowdedOrClustered) {
  const auto uniform = keys_of<uint32_t>(kLongArray, [&](size_t) { return random() >> 32; });
  EXPECT_TRUE(argsorts(uniform));
  // Every other key is next to the one before it, or a copy of it.
  double last = 0;
  EXPECT_TRUE(argsorts(keys_of<double>(kLongArray, [&](size_t i) {
    return i % 2 == 0 ? last = fraction() : std::nextafter(last, last * double(below(3)));
  })));
  configure({.isa = "portable"});
  EXPECT_TRUE(argsorts(keys_of<int64_t>(
      kLongArray, [&](size_t) { return below(3) << 62 | random() >> (8 + below(56)); })));
}

TEST_F(Cliffs, LongArraysOfWideKeysAndOfRecords) {
  const auto wide = keys_of<Unsigned128>(
      kLongArray, [&](size_t) { return Unsigned128{below(3)} << 100 | below(100'000); });
  EXPECT_TRUE(argsorts_as<uint32_t>(wide, JITSORT_U128, true));
  EXPECT_TRUE(moves(keys_of<float>(kLongArray, [&](size_t) { return fraction(); })));
}

}  // namespace
}  // namespace jitsort::test
