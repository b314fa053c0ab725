// Sorts one array. Include <jitsort/jitsort.hpp>.
// SPDX-License-Identifier: MIT
#pragma once

#include <jitsort/detail/arrange.hpp>

namespace jitsort {

// The options a to d are a comparator, a projection, an Order and Threads, in any order. Each may
// be left out, or written as {}. An execution policy is accepted, and starts no thread.
//
// Two type parameters make the forms for iterators lose to the standard's where an unqualified call
// finds both. That one heeds a program's operator< for Pair.

template <class T, class A = detail::Absent, class B = detail::Absent, class C = detail::Absent,
          class D = detail::Absent, class Count,
          detail::If<detail::is_count<const Count> && detail::are_options<A, B, C, D>> = 0>
JITSORT_DETAIL_CONSTEXPR detail::VoidIfSortable<T*, A, B, C, D> sort(T* data, const Count& n,
                                                                     A a = {}, B b = {}, C c = {},
                                                                     D d = {}) {
  detail::arrange<detail::Goal::sort, detail::Promise::careful>(data, static_cast<size_t>(n), 0, a,
                                                                b, c, d);
}

template <class Iterator, class End, class A = detail::Absent, class B = detail::Absent,
          class C = detail::Absent, class D = detail::Absent,
          detail::If<detail::is_end_for<End, Iterator> && detail::are_options<A, B, C, D>> = 0>
JITSORT_DETAIL_CONSTEXPR detail::VoidIfSortable<Iterator, A, B, C, D> sort(Iterator first, End last,
                                                                           A a = {}, B b = {},
                                                                           C c = {}, D d = {}) {
  detail::arrange<detail::Goal::sort, detail::Promise::standard>(
      detail::unwrapped(first), detail::count_between(first, last), 0, a, b, c, d);
}

template <class Range, class A = detail::Absent, class B = detail::Absent, class C = detail::Absent,
          class D = detail::Absent,
          detail::If<detail::is_range_before<Range, A> && detail::are_options<A, B, C, D>> = 0>
JITSORT_DETAIL_CONSTEXPR detail::VoidIfSortable<detail::IteratorOf<Range>, A, B, C, D> sort(
    Range&& range, A a = {}, B b = {}, C c = {}, D d = {}) {
  detail::arrange<detail::Goal::sort, detail::Promise::careful,
                  detail::fixed_size_of<detail::Bare<Range>>>(
      detail::first_of(range), detail::size_of(range), 0, a, b, c, d);
}

// After a C array, {} is no count of 0.
template <class T, size_t kSize, class B = detail::Absent, class C = detail::Absent,
          class D = detail::Absent>
JITSORT_DETAIL_CONSTEXPR detail::VoidIfSortable<T*, B, C, D> sort(
    T (&array)[kSize], std::initializer_list<detail::Absent>, B b = {}, C c = {}, D d = {}) {
  detail::Absent a{};
  detail::arrange<detail::Goal::sort, detail::Promise::careful, kSize>(+array, kSize, 0, a, b, c,
                                                                       d);
}

template <class Policy, class Iterator, class End, class Less = detail::Absent,
          detail::If<detail::is_policy<Policy> && detail::is_end_for<End, Iterator>> = 0>
void sort(Policy, Iterator first, End last, Less less = {}) {
  detail::arrange<detail::Goal::sort, detail::Promise::standard>(
      detail::unwrapped(first), detail::count_between(first, last), 0, less);
}

template <class T, class A = detail::Absent, class B = detail::Absent, class C = detail::Absent,
          class D = detail::Absent, class Count,
          detail::If<detail::is_count<const Count> && detail::are_options<A, B, C, D>> = 0>
JITSORT_DETAIL_CONSTEXPR detail::VoidIfSortable<T*, A, B, C, D> stable_sort(T* data, const Count& n,
                                                                            A a = {}, B b = {},
                                                                            C c = {}, D d = {}) {
  detail::arrange<detail::Goal::stable_sort, detail::Promise::careful>(data, static_cast<size_t>(n),
                                                                       0, a, b, c, d);
}

template <class Iterator, class End, class A = detail::Absent, class B = detail::Absent,
          class C = detail::Absent, class D = detail::Absent,
          detail::If<detail::is_end_for<End, Iterator> && detail::are_options<A, B, C, D>> = 0>
JITSORT_DETAIL_CONSTEXPR detail::VoidIfSortable<Iterator, A, B, C, D> stable_sort(
    Iterator first, End last, A a = {}, B b = {}, C c = {}, D d = {}) {
  detail::arrange<detail::Goal::stable_sort, detail::Promise::standard>(
      detail::unwrapped(first), detail::count_between(first, last), 0, a, b, c, d);
}

template <class Range, class A = detail::Absent, class B = detail::Absent, class C = detail::Absent,
          class D = detail::Absent,
          detail::If<detail::is_range_before<Range, A> && detail::are_options<A, B, C, D>> = 0>
JITSORT_DETAIL_CONSTEXPR detail::VoidIfSortable<detail::IteratorOf<Range>, A, B, C, D> stable_sort(
    Range&& range, A a = {}, B b = {}, C c = {}, D d = {}) {
  detail::arrange<detail::Goal::stable_sort, detail::Promise::careful,
                  detail::fixed_size_of<detail::Bare<Range>>>(
      detail::first_of(range), detail::size_of(range), 0, a, b, c, d);
}

// After a C array, {} is no count of 0.
template <class T, size_t kSize, class B = detail::Absent, class C = detail::Absent,
          class D = detail::Absent>
JITSORT_DETAIL_CONSTEXPR detail::VoidIfSortable<T*, B, C, D> stable_sort(
    T (&array)[kSize], std::initializer_list<detail::Absent>, B b = {}, C c = {}, D d = {}) {
  detail::Absent a{};
  detail::arrange<detail::Goal::stable_sort, detail::Promise::careful, kSize>(+array, kSize, 0, a,
                                                                              b, c, d);
}

template <class Policy, class Iterator, class End, class Less = detail::Absent,
          detail::If<detail::is_policy<Policy> && detail::is_end_for<End, Iterator>> = 0>
void stable_sort(Policy, Iterator first, End last, Less less = {}) {
  detail::arrange<detail::Goal::stable_sort, detail::Promise::standard>(
      detail::unwrapped(first), detail::count_between(first, last), 0, less);
}

// The path that those take. `Items` is the type of a range or of an iterator.
template <class Items, class... Given>
inline constexpr SortPath sort_path =
    detail::CriterionOf<typename detail::Start<Items>::Type, std::decay_t<Given>...>::path();

}  // namespace jitsort
