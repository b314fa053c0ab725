// What differs between C++17 and C++20. Include <jitsort/jitsort.hpp>. SPDX-License-Identifier: MIT
#pragma once

#include <cstddef>
#include <cstdint>
#include <iterator>
#include <type_traits>
#include <utility>
#include <vector>

#if __cplusplus > 201703L
#include <ranges>
#define JITSORT_DETAIL_CXX20 1
#define JITSORT_DETAIL_CONSTEXPR constexpr
#else
#define JITSORT_DETAIL_CXX20 0
#define JITSORT_DETAIL_CONSTEXPR inline
#endif

namespace jitsort::detail {

template <bool kCondition>
using If = std::enable_if_t<kCondition, int>;

template <class T>
using Bare = std::remove_cv_t<std::remove_reference_t<T>>;

template <class T>
inline constexpr size_t bytes_of =
    sizeof(T);  // NOLINT(bugprone-sizeof-expression): T may be a pointer

template <class T>
struct Same {
  using Type = T;
};
template <class T>
using NotDeduced = typename Same<T>::Type;

template <class, template <class...> class Expression, class... Args>
inline constexpr bool compiles_with = false;
template <template <class...> class Expression, class... Args>
inline constexpr bool compiles_with<std::void_t<Expression<Args...>>, Expression, Args...> = true;
template <template <class...> class Expression, class... Args>
inline constexpr bool compiles = compiles_with<void, Expression, Args...>;

// ---- Iterators ----

template <class Iterator>
using ReferenceOf = decltype(*std::declval<Iterator&>());
template <class Iterator>
using ItemOf = std::remove_reference_t<ReferenceOf<Iterator>>;
template <class Iterator>
using Increment = decltype(*++std::declval<Iterator&>());
template <class End, class Iterator>
using Difference = decltype(std::declval<End&>() - std::declval<Iterator&>());
template <class End, class Iterator>
using Mismatch = decltype(std::declval<Iterator&>() != std::declval<End&>());
template <class Iterator>
using Jump = decltype(*(std::declval<Iterator&>() + Difference<Iterator, Iterator>{}));

template <class End, class Iterator, bool = compiles<Increment, Iterator>>
inline constexpr bool is_end_for = false;
template <class End, class Iterator>
inline constexpr bool is_end_for<End, Iterator, true> = compiles<Mismatch, End, Iterator>;

// Not so where the iterator gives a proxy, as that of std::vector<bool> does.
template <class Iterator>
inline constexpr bool gives_objects =
    std::is_lvalue_reference_v<ReferenceOf<Iterator>> && !std::is_volatile_v<ItemOf<Iterator>>;

// The callers have made sure of random access, or say so themselves.
template <class Iterator, class End>
constexpr size_t count_between(Iterator first, const End& last) {
  if constexpr (compiles<Difference, const End, Iterator>) {
    return static_cast<size_t>(last - first);
  } else {
    size_t n = 0;
    for (; first != last; ++first) ++n;
    return n;
  }
}

template <class Iterator>
[[gnu::always_inline]] constexpr Iterator advanced(Iterator first, size_t places) {
  return first + static_cast<Difference<Iterator, Iterator>>(places);
}

#if JITSORT_DETAIL_CXX20

namespace access = std::ranges;

constexpr bool is_compile_time() { return std::is_constant_evaluated(); }

template <class Iterator>
inline constexpr bool is_contiguous = std::contiguous_iterator<Iterator>;

template <class Range>
inline constexpr bool is_contiguous_range =
    std::ranges::contiguous_range<Range>&& std::ranges::sized_range<Range>;

template <class Iterator>
constexpr auto* address_of(const Iterator& place) {
  return std::to_address(place);
}

#else

namespace access = std;

constexpr bool is_compile_time() { return false; }

// Any other iterator gives the same result, by way of a copy.
template <class Iterator>
inline constexpr bool is_contiguous = std::is_pointer_v<Iterator>;
#if defined(__GLIBCXX__)
template <class T, class Container>
inline constexpr bool is_contiguous<__gnu_cxx::__normal_iterator<T*, Container>> = true;
#ifdef _GLIBCXX_DEBUG
template <class Base, class Container, class Category>
inline constexpr bool is_contiguous<__gnu_debug::_Safe_iterator<Base, Container, Category>> =
    is_contiguous<Base>;
#endif
#elif defined(_LIBCPP_VERSION)
template <class T>
inline constexpr bool is_contiguous<std::__wrap_iter<T*>> = true;
#endif

// A strided view may have data() and size() too.
template <class Range>
using ContiguousData = decltype(std::data(std::declval<Range&>()) +
                                std::size(std::declval<Range&>()) +
                                If<is_contiguous<decltype(std::begin(std::declval<Range&>()))>>{});
template <class Range>
inline constexpr bool is_contiguous_range = compiles<ContiguousData, Range>;

template <class Iterator>
constexpr ItemOf<Iterator>* address_of(const Iterator& place) {
  if constexpr (std::is_pointer_v<Iterator>) {
    return place;
  } else {
    return detail::address_of(place.base());
  }
}

#endif

// A pointer where one will do, so that all containers of one item type share their code.
template <class Iterator>
constexpr auto unwrapped(const Iterator& place) {
  if constexpr (is_contiguous<Iterator>) {
    return detail::address_of(place);
  } else {
    return place;
  }
}

// ---- Ranges ----

template <class Range>
using IteratorOf = decltype(access::begin(std::declval<Range&>()));
template <class Range>
using EndOf = decltype(access::end(std::declval<Range&>()));
template <class Range>
using ElementOf = ItemOf<IteratorOf<Range>>;
template <class Range>
using ValueOf = std::remove_cv_t<ElementOf<Range>>;

template <class Range>
inline constexpr bool is_range = compiles<IteratorOf, Range>&& compiles<EndOf, Range>;

template <class Range>
constexpr auto first_of(Range& range) {
  if constexpr (is_contiguous_range<Range>) {
    return access::data(range);
  } else {
    return detail::unwrapped(access::begin(range));
  }
}

template <class Range>
constexpr size_t size_of(Range& range) {
  if constexpr (is_contiguous_range<Range>) {
    return static_cast<size_t>(access::size(range));
  } else {
    return detail::count_between(access::begin(range), access::end(range));
  }
}

// The item of a contiguous range; void for any other type, which no test for an item accepts.
template <class Range, bool = is_contiguous_range<Range>>
struct Contents : Same<void> {};
template <class Range>
struct Contents<Range, true> : Same<ElementOf<Range>> {};
template <class Range>
using ContiguousItem = typename Contents<Range>::Type;

}  // namespace jitsort::detail
