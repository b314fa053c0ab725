// What gets sorted: key patterns, and batches of arrays that lie side by side.
#pragma once

#include <array>
#include <cstdint>
#include <random>
#include <span>
#include <string_view>
#include <vector>

#include "runtime/cli/item_types.hpp"

namespace jitsort::bench {

using cli::IsPair;
using cli::key_of;
using cli::KeyLess;

template <class T>
using KeyOf = std::remove_cvref_t<decltype(key_of(std::declval<T&>()))>;

template <class... Items>
struct ItemList {
  // Calls visitor.operator()<T>(), and returns whether the list has that type.
  template <class Visitor>
  static bool visit(Type type, Visitor visitor) {
    return ((type == type_of<Items> && (visitor.template operator()<Items>(), true)) || ...);
  }
};

// Does not depend on the order of the items.
template <class T>
uint64_t fingerprint(std::span<const T> items) {
  uint64_t sum = 0;
  for (const T& item : items) {
    uint64_t hash = 0;
    std::memcpy(&hash, &key_of(item), sizeof key_of(item));
    hash = (hash + 1) * 0x9e3779b97f4a7c15;
    if constexpr (IsPair<T>) hash += item.value;
    sum += (hash ^ hash >> 31) * (hash | 1);
  }
  return sum;
}

using Kv32 = Pair<uint32_t, uint32_t>;
using Kv64 = Pair<uint64_t, uint64_t>;
using Kvf64 = Pair<double, uint64_t>;

// Lists the types for explicit instantiation.
#define JITSORT_BENCH_TYPES(X) \
  X(uint16_t)                  \
  X(uint32_t) X(int32_t) X(float) X(uint64_t) X(int64_t) X(double) X(Kv32) X(Kv64) X(Kvf64)
using BenchItems =
    ItemList<uint16_t, uint32_t, int32_t, float, uint64_t, int64_t, double, Kv32, Kv64, Kvf64>;

enum class Keys {
  random,
  few_distinct,  // 8 values
  zipf,          // 1,000 values, exponent 1
  mostly_one,    // 95% one value
  sorted,
  reversed,
  nearly_sorted,    // sorted, then n / 50 + 1 random pairs swapped
  shared_top_bits,  // only the lowest 12 bits differ
  organ_pipe,       // rising, then falling
  sawtooth,         // 16 rising runs of the same values
  appended,         // sorted, then 1% of random keys
  two_runs,         // sorted runs of random keys
  five_runs,
};
inline constexpr std::array<std::string_view, 13> kKeysNames{
    "random",        "few-distinct",    "zipf",       "mostly-one", "sorted",   "reversed",
    "nearly-sorted", "shared-top-bits", "organ-pipe", "sawtooth",   "appended", "two-runs",
    "five-runs"};

inline constexpr size_t kPatternsAtEverySize = 8;

// Sizes are uniform over [min_n, max_n], unless `sizes` lists them.
struct Workload {
  size_t min_n = 0;
  size_t max_n = 0;
  Keys keys = Keys::random;
  bool cold = false;
  std::span<const uint32_t> sizes{};
  bool just_written = false;  // each array is copied to a local one, sorted there, and copied back
};

using Random = std::mt19937_64;

std::vector<uint32_t> draw_sizes(const Workload& workload, size_t item_bytes, Random& random);

// One array's keys, as bits for key_from_bits; only the top `precision` of them count.
void draw_keys(std::span<uint64_t> keys, Keys pattern, int precision, Random& random);

template <class T>
std::vector<T> draw_items(std::span<const uint32_t> sizes, Keys pattern, Random& random) {
  using Key = KeyOf<T>;
  using Limits = std::numeric_limits<Key>;
  std::vector<T> items;
  std::vector<uint64_t> keys;
  for (const uint32_t n : sizes) {
    keys.resize(n);
    draw_keys(keys, pattern, Limits::digits + (Limits::is_signed ? 1 : 0), random);
    for (const uint64_t bits : keys) {
      T& item = items.emplace_back();
      key_of(item) = cli::key_from_bits<Key>(bits);
      if constexpr (IsPair<T>) item.value = static_cast<decltype(item.value)>(items.size());
    }
  }
  return items;
}

}  // namespace jitsort::bench
