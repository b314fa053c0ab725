// Strings, and keys too wide for one number, as the columns of a table. Include
// <jitsort/jitsort.hpp>. SPDX-License-Identifier: MIT
#pragma once

#include <jitsort/detail/packing.hpp>
#include <string>
#include <string_view>

namespace jitsort::detail {

// Strings whose < compares unsigned bytes.
template <class K>
inline constexpr bool is_text = false;
template <class Allocator>
inline constexpr bool is_text<std::basic_string<char, std::char_traits<char>, Allocator>> = true;
template <>
inline constexpr bool is_text<std::string_view> = true;
#ifdef __cpp_lib_char8_t
template <>
inline constexpr bool is_text<std::u8string> = true;
template <>
inline constexpr bool is_text<std::u8string_view> = true;
#endif

template <class K>
using AllocatorOf = typename K::allocator_type;

// Every column of a key is written before the sort, and a comparator mostly reads only the first.
inline constexpr size_t kMostColumns = 16;

// Which of a key's bytes are gone once it has been written.
enum class Life {
  lasting,
  own_bytes_end,  // it is a temporary, but what it refers to lasts
  all_ends        // it may refer to another temporary
};

// How a key becomes columns, each of which holds 64-bit numbers or strings:
//   kNumbers, kTexts   how many there are; above kMostColumns in all, the key has none
//   kHasUsersType      as for Packing
//   describe(out)      calls out.add_numbers() or out.add_texts() for each
//   write<kLife>(key, out)
struct NoColumns {
  static constexpr size_t kNumbers = kMostColumns + 1;
  static constexpr size_t kTexts = 0;
  static constexpr bool kHasUsersType = false;
};

template <class K, class = int>
struct BuiltInColumns : NoColumns {};
template <class K>
struct PackedColumns;
template <class K>
struct DescribedColumns;

template <class K>
using Columns = std::conditional_t<
    is_packed<K>, PackedColumns<Bare<K>>,
    std::conditional_t<is_described<Bare<K>>, DescribedColumns<Bare<K>>, BuiltInColumns<Bare<K>>>>;

template <class K>
inline constexpr bool has_columns = Columns<K>::kNumbers + Columns<K>::kTexts <= kMostColumns;

template <size_t kCount, bool kUsers>
struct NumberColumns {
  static constexpr size_t kNumbers = kCount;
  static constexpr size_t kTexts = 0;
  static constexpr bool kHasUsersType = kUsers;

  template <class Out>
  static void describe(Out& out) {
    for (size_t i = 0; i < kCount; ++i) out.add_numbers();
  }
};

template <class K>
struct PackedColumns : NumberColumns<(Packing<K>::kBits <= 64 ? 1 : 2), Packing<K>::kHasUsersType> {
  // A copy of a scalar, since it may be volatile.
  template <Life, class Out>
  static void write(std::conditional_t<std::is_scalar_v<K>, K, const K&> key, Out& out) {
    const auto word = Packing<K>::template pack<typename Packer<K>::Register>(key, out.descends);
    if constexpr (sizeof word > 8) out.write_number(static_cast<uint64_t>(word >> 64));
    out.write_number(static_cast<uint64_t>(word));
  }
};

template <class K>
struct DescribedColumns : Columns<DescribedKey<K>> {
  template <Life kLife, class Out>
  static void write(const K& key, Out& out) {
    constexpr Life kOfResult = kLife != Life::lasting                        ? Life::all_ends
                               : std::is_lvalue_reference_v<DescribedKey<K>> ? Life::lasting
                                                                             : Life::own_bytes_end;
    Columns<DescribedKey<K>>::template write<kOfResult>(SortKey<K>::of(key), out);
  }
};

template <class K>
struct BuiltInColumns<K, If<is_text<K>>> {
  static constexpr bool kOwnsBytes = compiles<AllocatorOf, K>;
  static constexpr size_t kNumbers = 0;
  static constexpr size_t kTexts = 1;
  static constexpr bool kHasUsersType =
      kOwnsBytes && !std::is_same_v<K, std::basic_string<typename K::value_type>>;

  template <class Out>
  static void describe(Out& out) {
    out.add_texts();
  }
  template <Life kLife, class Out>
  static void write(const K& key, Out& out) {
    constexpr bool kEnds = kLife == Life::all_ends || (kLife == Life::own_bytes_end && kOwnsBytes);
    out.write_text(kEnds ? out.kept(key.data(), key.size())
                         : jitsort_slice{key.data(), key.size()});
  }
};

template <class K, class Places = std::make_index_sequence<std::tuple_size_v<K>>>
struct FieldsColumns;

template <class K, size_t... kPlace>
struct FieldsColumns<K, std::index_sequence<kPlace...>> {
  template <size_t kAt>
  using Field = std::tuple_element_t<kAt, K>;

  static constexpr size_t kNumbers = (Columns<Field<kPlace>>::kNumbers + ...);
  static constexpr size_t kTexts = (Columns<Field<kPlace>>::kTexts + ...);
  static constexpr bool kHasUsersType = (Columns<Field<kPlace>>::kHasUsersType || ...);

  template <class Out>
  static void describe(Out& out) {
    (Columns<Field<kPlace>>::describe(out), ...);
  }
  template <Life kLife, class Out>
  static void write(const K& key, Out& out) {
    (Columns<Field<kPlace>>::template write<(
         kLife == Life::own_bytes_end && std::is_lvalue_reference_v<Field<kPlace>> ? Life::lasting
                                                                                   : kLife)>(
         std::get<kPlace>(key), out),
     ...);
  }
};

template <class First, class Second>
struct BuiltInColumns<std::pair<First, Second>> : FieldsColumns<std::pair<First, Second>> {};

template <class First, class... Rest>
struct BuiltInColumns<std::tuple<First, Rest...>> : FieldsColumns<std::tuple<First, Rest...>> {};

template <class T, size_t kSize>
struct BuiltInColumns<std::array<T, kSize>,
                      If<(Packing<T>::kBits > 32 && kSize != 0 && kSize <= kMostColumns)>>
    : FieldsColumns<std::array<T, kSize>> {};

// Narrow items, such as the bytes of a digest, share their columns.
template <class T, size_t kSize>
struct BuiltInColumns<std::array<T, kSize>, If<(Packing<T>::kBits <= 32 && kSize != 0)>>
    : NumberColumns<(kSize - 1) / (64 / Packing<T>::kBits) + 1, Packing<T>::kHasUsersType> {
  template <Life, class Out>
  static void write(const std::array<T, kSize>& key, Out& out) {
    constexpr size_t kPerNumber = 64 / Packing<T>::kBits;
    for (size_t first = 0; first < kSize; first += kPerNumber) {
      uint64_t number = 0;
      for (size_t i = first; i < first + kPerNumber && i < kSize; ++i)
        number =
            number << Packing<T>::kBits | Packing<T>::template pack<uint64_t>(key[i], out.descends);
      out.write_number(number);
    }
  }
};

}  // namespace jitsort::detail
