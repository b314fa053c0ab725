// The order of keys that come with no comparator. Include <jitsort/jitsort.hpp>.
// SPDX-License-Identifier: MIT
#pragma once

#include <functional>
#include <jitsort/detail/packing.hpp>

namespace jitsort::detail {

// Whether a SortKey has a say in the order, which operator< would not heed.
template <class K>
inline constexpr bool holds_described = is_described<K>;
template <class First, class Second>
inline constexpr bool holds_described<std::pair<First, Second>> =
    is_described<std::pair<First, Second>> || holds_described<Bare<First>> ||
    holds_described<Bare<Second>>;
template <class... Fields>
inline constexpr bool holds_described<std::tuple<Fields...>> =
    is_described<std::tuple<Fields...>> || (holds_described<Bare<Fields>> || ...);
template <class T, size_t kSize>
inline constexpr bool holds_described<std::array<T, kSize>> =
    is_described<std::array<T, kSize>> || holds_described<Bare<T>>;

template <class Key>
using Comparison = decltype(std::declval<Key>() < std::declval<Key>());

template <class Key>
inline constexpr bool has_natural_order = holds_described<Bare<Key>> || compiles<Comparison, Key>;

template <size_t kField = 0, class A, class B>
constexpr bool is_naturally_less(A&& a, B&& b) {
  using Key = Bare<A>;
  if constexpr (is_described<Key>) {
    return detail::is_naturally_less(SortKey<Key>::of(a), SortKey<Key>::of(b));
  } else if constexpr (std::is_pointer_v<Key>) {
    return std::less<>{}(a, b);
  } else if constexpr (!holds_described<Key>) {
    // Not std::less<>, which may compare addresses for a type with <=> that converts to a pointer.
    return static_cast<bool>(std::forward<A>(a) < std::forward<B>(b));
  } else if constexpr (kField == std::tuple_size_v<Key>) {
    return false;
  } else {
    return detail::is_naturally_less(std::get<kField>(a), std::get<kField>(b)) ||
           (!detail::is_naturally_less(std::get<kField>(b), std::get<kField>(a)) &&
            detail::is_naturally_less<kField + 1>(a, b));
  }
}

}  // namespace jitsort::detail
