// Structs with a key inside. Include <jitsort/jitsort.hpp>. SPDX-License-Identifier: MIT
#pragma once

#include <jitsort/detail/types.hpp>

namespace jitsort {

// A row format known only at run time. Nothing in it needs alignment.
struct RecordLayout {
  size_t size;
  size_t key_offset;
  Type key_type;
};

inline void sort_records(void* data, size_t n, const RecordLayout& layout,
                         Order order = Order::ascending) {
  detail::check(jitsort_sort_records(data, n, layout.size, layout.key_offset,
                                     static_cast<jitsort_type>(layout.key_type),
                                     detail::raw(order)));
}

namespace detail {

// An enumeration sorts as its underlying type.
template <class K>
using NumberOf = typename std::conditional_t<std::is_enum_v<K>, std::underlying_type<K>,
                                             std::remove_cv<K>>::type;

template <class T>
inline constexpr bool is_pair = false;
template <class K, class V>
inline constexpr bool is_pair<Pair<K, V>> = true;

template <class Member, class T>
inline constexpr bool is_number_member_of = false;
template <class K, class Base, class T>
inline constexpr bool is_number_member_of<K Base::*, T> =
    (std::is_same_v<Base, T> || std::is_base_of_v<Base, T>)&&is_sortable<NumberOf<K>> &&
    !is_pair<std::remove_cv_t<K>>;

// Reads the member by its offset, since a reference into a packed struct would be misaligned.
template <class T, class K, class Base>
void sort_by_member(T* data, size_t n, K Base::*member, Order order) {
  const auto address = [](const volatile void* object) {
    return reinterpret_cast<uintptr_t>(object);
  };
  const size_t offset = n == 0 || data == nullptr ? 0 : address(&(data->*member)) - address(data);
  sort_records(data, n, {sizeof(T), offset, type_of<NumberOf<K>>}, order);
}

}  // namespace detail
}  // namespace jitsort
