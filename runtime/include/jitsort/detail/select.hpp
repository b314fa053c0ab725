// Only some ranks of one array. Include <jitsort/jitsort.hpp>. SPDX-License-Identifier: MIT
#pragma once

#include <jitsort/detail/arrange.hpp>

namespace jitsort {

// The options are those of sort. A place in a range is an index or an iterator.
namespace detail {

template <class Place, class Range, bool = is_range<Range>>
inline constexpr bool is_place_in = false;
template <class Place, class Range>
inline constexpr bool is_place_in<Place, Range, true> =
    std::is_copy_constructible_v<Place> &&
    (is_count<Place> || std::is_convertible_v<Place&, IteratorOf<Range>>);

template <class Range, class Place>
constexpr size_t index_in([[maybe_unused]] Range& range, Place& place) {
  if constexpr (std::is_convertible_v<Place&, IteratorOf<Range>>) {
    const IteratorOf<Range> iterator = place;
    return detail::count_between(access::begin(range), iterator);
  } else {
    return static_cast<size_t>(place);
  }
}

}  // namespace detail

// ---- The item at one place becomes the one that a sort would put there. ----

template <class T, class A = detail::Absent, class B = detail::Absent, class C = detail::Absent,
          class D = detail::Absent, class Count, class Rank,
          detail::If<detail::is_count<const Count> && detail::is_count<const Rank> &&
                     detail::are_options<A, B, C, D>> = 0>
JITSORT_DETAIL_CONSTEXPR detail::VoidIfSortable<T*, A, B, C, D> select(T* data, const Count& n,
                                                                       const Rank& k, A a = {},
                                                                       B b = {}, C c = {},
                                                                       D d = {}) {
  detail::arrange<detail::Goal::select, detail::Promise::standard>(
      data, static_cast<size_t>(n), static_cast<size_t>(k), a, b, c, d);
}

template <class Range, class Place, class A = detail::Absent, class B = detail::Absent,
          class C = detail::Absent, class D = detail::Absent,
          detail::If<detail::is_range_before<Range, A> && detail::is_place_in<Place, Range> &&
                     detail::are_options<A, B, C, D>> = 0>
JITSORT_DETAIL_CONSTEXPR detail::VoidIfSortable<detail::IteratorOf<Range>, A, B, C, D> select(
    Range&& range, Place k, A a = {}, B b = {}, C c = {}, D d = {}) {
  detail::arrange<detail::Goal::select, detail::Promise::standard>(
      detail::first_of(range), detail::size_of(range), detail::index_in(range, k), a, b, c, d);
}

template <class Iterator, class End, class A = detail::Absent, class B = detail::Absent,
          class C = detail::Absent, class D = detail::Absent,
          detail::If<detail::is_end_for<End, Iterator>> = 0>
JITSORT_DETAIL_CONSTEXPR detail::VoidIfSortable<Iterator, A, B, C, D> nth_element(
    Iterator first, Iterator nth, End last, A a = {}, B b = {}, C c = {}, D d = {}) {
  detail::arrange<detail::Goal::select, detail::Promise::standard>(
      detail::unwrapped(first), detail::count_between(first, last),
      detail::count_between(first, nth), a, b, c, d);
}

template <class Range, class Place, class A = detail::Absent, class B = detail::Absent,
          class C = detail::Absent, class D = detail::Absent,
          detail::If<detail::is_range_before<Range, A> && detail::is_place_in<Place, Range> &&
                     detail::are_options<A, B, C, D>> = 0>
JITSORT_DETAIL_CONSTEXPR detail::VoidIfSortable<detail::IteratorOf<Range>, A, B, C, D> nth_element(
    Range&& range, Place nth, A a = {}, B b = {}, C c = {}, D d = {}) {
  detail::arrange<detail::Goal::select, detail::Promise::standard>(
      detail::first_of(range), detail::size_of(range), detail::index_in(range, nth), a, b, c, d);
}

template <class Policy, class Iterator, class End, class Less = detail::Absent,
          detail::If<detail::is_policy<Policy> && detail::is_end_for<End, Iterator>> = 0>
void nth_element(Policy, Iterator first, Iterator nth, End last, Less less = {}) {
  detail::arrange<detail::Goal::select, detail::Promise::standard>(
      detail::unwrapped(first), detail::count_between(first, last),
      detail::count_between(first, nth), less);
}

// ---- The items before one place become those that a sort would put there. ----

template <class T, class A = detail::Absent, class B = detail::Absent, class C = detail::Absent,
          class D = detail::Absent, class Count, class Rank,
          detail::If<detail::is_count<const Count> && detail::is_count<const Rank> &&
                     detail::are_options<A, B, C, D>> = 0>
JITSORT_DETAIL_CONSTEXPR detail::VoidIfSortable<T*, A, B, C, D> partial_sort(
    T* data, const Count& n, const Rank& k, A a = {}, B b = {}, C c = {}, D d = {}) {
  detail::arrange<detail::Goal::partial_sort, detail::Promise::standard>(
      data, static_cast<size_t>(n), static_cast<size_t>(k), a, b, c, d);
}

template <class Iterator, class End, class A = detail::Absent, class B = detail::Absent,
          class C = detail::Absent, class D = detail::Absent,
          detail::If<detail::is_end_for<End, Iterator>> = 0>
JITSORT_DETAIL_CONSTEXPR detail::VoidIfSortable<Iterator, A, B, C, D> partial_sort(
    Iterator first, Iterator middle, End last, A a = {}, B b = {}, C c = {}, D d = {}) {
  detail::arrange<detail::Goal::partial_sort, detail::Promise::standard>(
      detail::unwrapped(first), detail::count_between(first, last),
      detail::count_between(first, middle), a, b, c, d);
}

template <class Range, class Place, class A = detail::Absent, class B = detail::Absent,
          class C = detail::Absent, class D = detail::Absent,
          detail::If<detail::is_range_before<Range, A> && detail::is_place_in<Place, Range> &&
                     detail::are_options<A, B, C, D>> = 0>
JITSORT_DETAIL_CONSTEXPR detail::VoidIfSortable<detail::IteratorOf<Range>, A, B, C, D> partial_sort(
    Range&& range, Place middle, A a = {}, B b = {}, C c = {}, D d = {}) {
  detail::arrange<detail::Goal::partial_sort, detail::Promise::standard>(
      detail::first_of(range), detail::size_of(range), detail::index_in(range, middle), a, b, c, d);
}

template <class Policy, class Iterator, class End, class Less = detail::Absent,
          detail::If<detail::is_policy<Policy> && detail::is_end_for<End, Iterator>> = 0>
void partial_sort(Policy, Iterator first, Iterator middle, End last, Less less = {}) {
  detail::arrange<detail::Goal::partial_sort, detail::Promise::standard>(
      detail::unwrapped(first), detail::count_between(first, last),
      detail::count_between(first, middle), less);
}

}  // namespace jitsort
