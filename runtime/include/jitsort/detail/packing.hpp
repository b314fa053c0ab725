// Keys as unsigned numbers. Include <jitsort/jitsort.hpp>. SPDX-License-Identifier: MIT
#pragma once

#include <array>
#include <jitsort/detail/types.hpp>
#include <tuple>

// In C++20, all of <chrono> takes longer to compile than this header.
#if defined(__GLIBCXX__) && __has_include(<bits/chrono.h>)
#include <bits/chrono.h>
#else
#include <chrono>
#endif

namespace jitsort {

// Specialise it with `static auto of(const T&)`, and T sorts as that function's result does.
template <class T>
struct SortKey {};

namespace detail {

template <class T>
using DescribedKey = decltype(SortKey<T>::of(std::declval<const T&>()));
template <class T>
inline constexpr bool is_described = compiles<DescribedKey, T>;

inline constexpr size_t kMostPackedBits = 128;

// How a key becomes a number that sorts as it does:
//   kBits           the width of that number; above kMostPackedBits, there is none
//   kIsReversible   the number tells the whole key, and unpack(word, key) restores it
//   kHasUsersType   a program could give the key an order of its own, with no SortKey
//   Kernel          the kernels' type that has the same bytes and order, or void
//   pack<Word>(key, descends)
struct NotPacked {
  static constexpr size_t kBits = kMostPackedBits + 1;
  static constexpr bool kIsReversible = false;
  static constexpr bool kHasUsersType = false;
  using Kernel = void;
};

template <class K, class = int>
struct BuiltInPacking : NotPacked {};

template <class K>
struct DescribedPacking;

template <class K>
using Packing =
    std::conditional_t<is_described<Bare<K>>, DescribedPacking<Bare<K>>, BuiltInPacking<Bare<K>>>;

template <class K>
struct DescribedPacking : NotPacked {
  using Inner = Packing<DescribedKey<K>>;
  static constexpr size_t kBits = Inner::kBits;

  template <class Word>
  static constexpr Word pack(const K& key, bool descends) {
    return Inner::template pack<Word>(SortKey<K>::of(key), descends);
  }
};

// ---- Numbers ----

__extension__ using Int128 = __int128;

template <class K>
inline constexpr bool is_integer =
    std::is_integral_v<K> || std::is_same_v<K, Int128> || std::is_same_v<K, UInt128>;

template <class K>
struct BuiltInPacking<K, If<is_integer<K>>> {
  static constexpr bool kIsBool = std::is_same_v<K, bool>;
  static constexpr size_t kBits = kIsBool ? 1 : 8 * sizeof(K);
  static constexpr bool kIsReversible = true;
  static constexpr bool kHasUsersType = false;
  using Bits = Unsigned<sizeof(K)>;
  using Kernel = std::conditional_t<kIsBool, uint8_t, std::conditional_t<is_sortable<K>, K, void>>;

  static constexpr bool kIsSigned = std::is_signed_v<K> || std::is_same_v<K, Int128>;
  static constexpr auto kSign = static_cast<Bits>(Bits{kIsSigned} << (kBits - 1));

  template <class Word>
  static constexpr Word pack(K key, bool) {
    return static_cast<Bits>(static_cast<Bits>(key) ^ kSign);
  }
  template <class Word>
  static void unpack(Word word, K& key) {
    key = static_cast<K>(static_cast<Bits>(kIsBool ? word & 1 : word) ^ kSign);
  }
};

template <class K>
using IsFloat = If<fraction_bits_of(TypeOf<K>::value) != 0>;

// Both zeros give one number, and so do all NaNs, which go last.
template <class K>
struct BuiltInPacking<K, IsFloat<K>> : NotPacked {
  static constexpr size_t kBits = 8 * sizeof(K);
  static constexpr bool kHasUsersType = std::is_class_v<K>;
  using Kernel = K;

  template <class Word>
  static constexpr Word pack(K key, bool descends) {
    constexpr uint64_t kSign = uint64_t{1} << (kBits - 1);
    constexpr uint64_t kInfinity = kSign - (uint64_t{1} << fraction_bits_of(TypeOf<K>::value));
    const uint64_t bits = __builtin_bit_cast(Unsigned<sizeof(K)>, key);
    const uint64_t magnitude = bits & (kSign - 1);
    const uint64_t negative = uint64_t{0} - (bits >> (kBits - 1));
    const uint64_t nan = descends ? 0 : kSign + (kSign - 1);
    return magnitude > kInfinity ? nan : kSign + ((magnitude ^ negative) - negative);
  }
};

template <class K, class V>
struct BuiltInPacking<Pair<K, V>, If<is_sortable<Pair<K, V>>>> : NotPacked {
  static constexpr size_t kBits = Packing<K>::kBits;
  static constexpr bool kHasUsersType = true;
  using Kernel = Pair<K, V>;

  template <class Word>
  static constexpr Word pack(const Pair<K, V>& pair, bool descends) {
    return Packing<K>::template pack<Word>(pair.key, descends);
  }
};

// ---- Types that hold one number. `Self` converts with number_of and key_of. ----

template <class Self, class K, class Number, bool kUsers>
struct WrapperPacking {
  using Inner = Packing<Number>;
  static constexpr size_t kBits = Inner::kBits;
  static constexpr bool kIsReversible = Inner::kIsReversible;
  static constexpr bool kHasUsersType = kUsers || Inner::kHasUsersType;
  using Kernel = std::conditional_t<bytes_of<K> == bytes_of<Number>, typename Inner::Kernel, void>;

  template <class Word>
  static constexpr Word pack(const K& key, bool descends) {
    return Inner::template pack<Word>(Self::number_of(key), descends);
  }
  template <class Word>
  static void unpack(Word word, K& key) {
    Number number{};
    Inner::unpack(word, number);
    key = Self::key_of(number);
  }
};

// Written as calls, these find a program's overloads and not the built-in comparisons.
template <class E>
using OwnLess = decltype(operator<(std::declval<E&>(), std::declval<E&>()));
template <class E>
using OwnGreater = decltype(operator>(std::declval<E&>(), std::declval<E&>()));
#if JITSORT_DETAIL_CXX20
template <class E>
using OwnThreeWay = decltype(operator<=>(std::declval<E&>(), std::declval<E&>()));
#else
template <class E>
using OwnThreeWay = OwnLess<E>;
#endif

template <class E, bool = std::is_enum_v<E>>
inline constexpr bool is_plain_enum = false;
template <class E>
inline constexpr bool is_plain_enum<E, true> =
    !compiles<OwnLess, E> && !compiles<OwnGreater, E> && !compiles<OwnThreeWay, E>;

template <class E>
struct BuiltInPacking<E, If<is_plain_enum<E>>>
    : WrapperPacking<BuiltInPacking<E>, E, std::underlying_type_t<E>,
                     !std::is_same_v<E, std::byte>> {
  using Number = std::underlying_type_t<E>;
  static constexpr Number number_of(E key) { return static_cast<Number>(key); }
  static E key_of(Number number) { return static_cast<E>(number); }
};

template <class T>
struct BuiltInPacking<T*>
    : WrapperPacking<BuiltInPacking<T*>, T*, uintptr_t, !std::is_fundamental_v<T>> {
  static uintptr_t number_of(T* key) { return reinterpret_cast<uintptr_t>(key); }
  // NOLINTNEXTLINE(performance-no-int-to-ptr)
  static T* key_of(uintptr_t number) { return reinterpret_cast<T*>(number); }
};

template <class Count, class Period>
struct BuiltInPacking<std::chrono::duration<Count, Period>, If<std::is_arithmetic_v<Count>>>
    : WrapperPacking<BuiltInPacking<std::chrono::duration<Count, Period>>,
                     std::chrono::duration<Count, Period>, Count, false> {
  using Duration = std::chrono::duration<Count, Period>;
  static constexpr Count number_of(Duration key) { return key.count(); }
  static Duration key_of(Count number) { return Duration(number); }
};

template <class Clock>
inline constexpr bool is_users_clock = !std::is_same_v<Clock, std::chrono::system_clock> &&
                                       !std::is_same_v<Clock, std::chrono::steady_clock>;

template <class Clock, class Duration>
struct BuiltInPacking<std::chrono::time_point<Clock, Duration>>
    : WrapperPacking<BuiltInPacking<std::chrono::time_point<Clock, Duration>>,
                     std::chrono::time_point<Clock, Duration>, Duration, is_users_clock<Clock>> {
  using Time = std::chrono::time_point<Clock, Duration>;
  static constexpr Duration number_of(Time key) { return key.time_since_epoch(); }
  static Time key_of(Duration number) { return Time(number); }
};

// ---- Several fields. The first takes the highest bits. ----

template <class K, class Places = std::make_index_sequence<std::tuple_size_v<K>>>
struct FieldsPacking;

template <class K, size_t... kPlace>
struct FieldsPacking<K, std::index_sequence<kPlace...>> : NotPacked {
  template <size_t kAt>
  using Field = std::tuple_element_t<kAt, K>;

  static constexpr size_t kBits = (Packing<Field<kPlace>>::kBits + ...);
  static constexpr bool kHasUsersType = (Packing<Field<kPlace>>::kHasUsersType || ...);
  static constexpr bool kIsReversible = ((Packing<Field<kPlace>>::kIsReversible &&
                                          std::is_same_v<Field<kPlace>, Bare<Field<kPlace>>>)&&...);

  template <size_t kAt>
  static constexpr size_t bits_after() {
    return ((kPlace > kAt ? Packing<Field<kPlace>>::kBits : 0) + ...);
  }

  template <class Word>
  static constexpr Word pack(const K& key, bool descends) {
    return ((Packing<Field<kPlace>>::template pack<Word>(std::get<kPlace>(key), descends)
             << bits_after<kPlace>()) |
            ...);
  }
  template <class Word>
  static void unpack(Word word, K& key) {
    (Packing<Field<kPlace>>::unpack(word >> bits_after<kPlace>(), std::get<kPlace>(key)), ...);
  }
};

template <class First, class Second>
struct BuiltInPacking<std::pair<First, Second>> : FieldsPacking<std::pair<First, Second>> {};

template <class First, class... Rest>
struct BuiltInPacking<std::tuple<First, Rest...>> : FieldsPacking<std::tuple<First, Rest...>> {};

template <class T, size_t kSize>
struct BuiltInPacking<std::array<T, kSize>,
                      If<kSize != 0 && kSize * Packing<T>::kBits <= kMostPackedBits>>
    : FieldsPacking<std::array<T, kSize>> {};

// ---- Whole keys, as words that the kernels sort ----

template <class K>
inline constexpr bool is_packed = Packing<K>::kBits <= kMostPackedBits;

template <class K>
struct Packer {
  static constexpr size_t kBits = Packing<K>::kBits;
  using Word = Unsigned<(kBits <= 16 ? 2 : (kBits + 7) / 8)>;
  using Register = std::conditional_t<(kBits <= 64), uint64_t, UInt128>;
  // The kernels sort 128 bits by the high half first, so that half should tell the most.
  static constexpr size_t kShift = kBits <= 64 ? 0 : 128 - kBits;

  static constexpr Word pack(const K& key, bool descends) {
    return static_cast<Word>(Packing<K>::template pack<Register>(key, descends) << kShift);
  }
  static void unpack(Word word, K& key) { Packing<K>::unpack(Register{word} >> kShift, key); }
};

}  // namespace detail
}  // namespace jitsort
