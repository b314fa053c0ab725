// Sorts a few items whose number the compiler knows, with no call and no branch. Include
// <jitsort/jitsort.hpp>. SPDX-License-Identifier: MIT
#pragma once

#include <array>
#include <cstring>
#include <jitsort/detail/types.hpp>
#include <utility>

#if JITSORT_DETAIL_CXX20
#include <span>
#endif

namespace jitsort::detail {

template <class Range>
inline constexpr size_t fixed_size_of = SIZE_MAX;
template <class T, size_t kSize>
inline constexpr size_t fixed_size_of<T[kSize]> = kSize;
template <class T, size_t kSize>
inline constexpr size_t fixed_size_of<std::array<T, kSize>> = kSize;
#if JITSORT_DETAIL_CXX20
template <class T, size_t kSize>
inline constexpr size_t fixed_size_of<std::span<T, kSize>> = kSize;
#endif

template <class T>
struct ItemTraits {
  using Key = T;
  static constexpr bool kSuitsRegisters = sizeof(T) <= 8;
};
template <class K, class V>
struct ItemTraits<Pair<K, V>> {
  using Key = std::remove_cv_t<K>;
  // The gap in any other pair may be uninitialised.
  static constexpr bool kSuitsRegisters = sizeof(K) == sizeof(V);
};

// Maps keys to unsigned numbers that sort as the library sorts them, and back.
template <class Key>
class Ordinals {
 public:
  using Bits = Unsigned<sizeof(Key)>;

  explicit Ordinals(Order order)
      : flip_(static_cast<Bits>((kNansPerSign != 0 || std::is_signed_v<Key> ? kSign : Bits{0}) ^
                                (order == Order::descending ? kAll : Bits{0}))) {}

  // The subtraction wraps the NaNs at the front round to the back.
  [[nodiscard]] Bits of(Bits key) const {
    return static_cast<Bits>((flip_negative(key) ^ flip_) - kNansPerSign);
  }
  [[nodiscard]] Bits key_of(Bits ordinal) const {
    return flip_negative(static_cast<Bits>((ordinal + kNansPerSign) ^ flip_));
  }

 private:
  static constexpr Bits kAll = static_cast<Bits>(UINT64_MAX);
  static constexpr Bits kSign = static_cast<Bits>(kAll / 2 + 1);
  static constexpr Bits kNansPerSign = (uint64_t{1} << fraction_bits_of(type_of<Key>)) - 1;

  static Bits flip_negative(Bits key) {
    if constexpr (kNansPerSign == 0) return key;
    const auto sign = static_cast<std::make_signed_t<Bits>>(key) >> (8 * sizeof key - 1);
    return static_cast<Bits>(key ^ static_cast<Bits>(sign) >> 1);
  }

  Bits flip_;
};

// An item in registers.
struct Wire {
  uint64_t ordinal;
  uint64_t value;
};

// Compilers turn a plain conditional swap into a branch, which random keys mispredict.
template <bool kHasValue>
[[gnu::always_inline]] inline void put_in_order(Wire& low, Wire& high) {
#if defined(__x86_64__) && defined(__GNUC__)
  const Wire old = low;
  if constexpr (kHasValue) {
    __asm__(
        "cmp {%4, %1|%1, %4}; cmovb {%1, %0|%0, %1}; cmovb {%4, %1|%1, %4};"
        "cmovb {%3, %2|%2, %3}; cmovb {%5, %3|%3, %5}"
        : "+&r"(low.ordinal), "+&r"(high.ordinal), "+&r"(low.value), "+&r"(high.value)
        : "r"(old.ordinal), "r"(old.value)
        : "cc");
  } else {
    __asm__("cmp {%2, %1|%1, %2}; cmovb {%1, %0|%0, %1}; cmovb {%2, %1|%1, %2}"
            : "+&r"(low.ordinal), "+&r"(high.ordinal)
            : "r"(old.ordinal)
            : "cc");
  }
#else
  const uint64_t swaps = uint64_t{0} - uint64_t{high.ordinal < low.ordinal};
  const auto exchange = [swaps](uint64_t& a, uint64_t& b) {
    const uint64_t difference = (a ^ b) & swaps;
    a ^= difference;
    b ^= difference;
  };
  exchange(low.ordinal, high.ordinal);
  if constexpr (kHasValue) exchange(low.value, high.value);
#endif
}

// The comparators of Batcher's odd-even merge sort. Up to 8 items, no network has fewer.
template <size_t kSize>
struct BatcherNetwork {
  std::array<size_t, kSize * kSize / 2> low{};
  std::array<size_t, kSize * kSize / 2> high{};
  size_t count = 0;

  constexpr BatcherNetwork() {
    for (size_t run = 1; run < kSize; run *= 2) {
      for (size_t distance = run; distance != 0; distance /= 2) {
        for (size_t wire = distance % run; wire + distance < kSize; ++wire) {
          const bool is_lower = (wire - distance % run) / distance % 2 == 0;
          if (!is_lower || wire / (2 * run) != (wire + distance) / (2 * run)) continue;
          low[count] = wire;
          high[count++] = wire + distance;
        }
      }
    }
  }
};

template <class T>
constexpr size_t most_sorted_inline() {
  if (!ItemTraits<T>::kSuitsRegisters) return 0;
  // From there on the library's vectors win: floats need converting, and values moves of their own.
  return std::is_integral_v<T> ? 8 : 4;
}

template <size_t kSize>
inline constexpr BatcherNetwork<kSize> kBatcherNetwork;

template <class T>
class InlineSort {
 public:
  template <size_t kSize>
  [[gnu::always_inline]] static void run(void* data, Order order) {
    run(static_cast<char*>(data), Ordinals<Key>(order), std::make_index_sequence<kSize>{},
        std::make_index_sequence<kBatcherNetwork<kSize>.count>{});
  }

 private:
  using Key = typename ItemTraits<T>::Key;
  using Bits = Unsigned<sizeof(Key)>;
  static constexpr bool kHasValue = sizeof(T) != sizeof(Key);

  // Every index is a constant from the start, or compilers would keep the wires in memory.
  template <size_t... kItem, size_t... kStep>
  [[gnu::always_inline]] static void run(char* data, Ordinals<Key> ordinals,
                                         std::index_sequence<kItem...>,
                                         std::index_sequence<kStep...>) {
    constexpr const auto& kNetwork = kBatcherNetwork<sizeof...(kItem)>;
    Wire wires[]{load(data + kItem * sizeof(T), ordinals)...};
    (compare<kNetwork.low[kStep], kNetwork.high[kStep]>(wires), ...);
    (store(wires[kItem], data + kItem * sizeof(T), ordinals), ...);
  }

  template <size_t kLow, size_t kHigh>
  [[gnu::always_inline]] static void compare(Wire* wires) {
    put_in_order<kHasValue>(wires[kLow], wires[kHigh]);
  }

  [[gnu::always_inline]] static Wire load(const void* item, Ordinals<Key> ordinals) {
    Bits key = 0;
    Bits value = 0;
    std::memcpy(&key, item, sizeof key);
    if constexpr (kHasValue)
      std::memcpy(&value, static_cast<const char*>(item) + sizeof key, sizeof value);
    return {ordinals.of(key), value};
  }

  [[gnu::always_inline]] static void store(Wire wire, void* item, Ordinals<Key> ordinals) {
    const Bits key = ordinals.key_of(static_cast<Bits>(wire.ordinal));
    std::memcpy(item, &key, sizeof key);
    if constexpr (kHasValue) {
      const auto value = static_cast<Bits>(wire.value);
      std::memcpy(static_cast<char*>(item) + sizeof key, &value, sizeof value);
    }
  }
};

}  // namespace jitsort::detail
