// Sorts one array. Include <jitsort/jitsort.hpp>. SPDX-License-Identifier: MIT
#pragma once

#include <jitsort/detail/arrange.hpp>

namespace jitsort {

// The options a to d are a comparator, a projection, an Order and Threads, in any order. Each may
// be left out, or written as {}.
//
// Two type parameters make the forms for iterators lose to the standard's where an unqualified call
// finds both. That one heeds a program's operator< for Pair.

template <class T, class A = detail::Absent, class B = detail::Absent, class C = detail::Absent,
          class D = detail::Absent, class Count = size_t, detail::If<detail::is_count<Count>> = 0>
JITSORT_DETAIL_CONSTEXPR detail::VoidIfSortable<T*> sort(T* data, Count n, A a = {}, B b = {},
                                                         C c = {}, D d = {}) {
  detail::arrange<detail::Goal::sort, detail::Promise::careful>(data, static_cast<size_t>(n), 0, a,
                                                                b, c, d);
}

template <class Iterator, class End, class A = detail::Absent, class B = detail::Absent,
          class C = detail::Absent, class D = detail::Absent,
          detail::If<detail::is_end_for<End, Iterator>> = 0>
JITSORT_DETAIL_CONSTEXPR detail::VoidIfSortable<Iterator> sort(Iterator first, End last, A a = {},
                                                               B b = {}, C c = {}, D d = {}) {
  detail::arrange<detail::Goal::sort, detail::Promise::standard>(
      detail::unwrapped(first), detail::count_between(first, last), 0, a, b, c, d);
}

template <class Range, class A = detail::Absent, class B = detail::Absent, class C = detail::Absent,
          class D = detail::Absent, detail::If<detail::is_range_before<Range, A>> = 0>
JITSORT_DETAIL_CONSTEXPR detail::VoidIfSortable<detail::IteratorOf<Range>> sort(Range&& range,
                                                                                A a = {}, B b = {},
                                                                                C c = {},
                                                                                D d = {}) {
  detail::arrange<detail::Goal::sort, detail::Promise::careful,
                  detail::fixed_size_of<detail::Bare<Range>>>(
      detail::first_of(range), detail::size_of(range), 0, a, b, c, d);
}

template <class T, class A = detail::Absent, class B = detail::Absent, class C = detail::Absent,
          class D = detail::Absent, class Count = size_t, detail::If<detail::is_count<Count>> = 0>
JITSORT_DETAIL_CONSTEXPR detail::VoidIfSortable<T*> stable_sort(T* data, Count n, A a = {},
                                                                B b = {}, C c = {}, D d = {}) {
  detail::arrange<detail::Goal::stable_sort, detail::Promise::careful>(data, static_cast<size_t>(n),
                                                                       0, a, b, c, d);
}

template <class Iterator, class End, class A = detail::Absent, class B = detail::Absent,
          class C = detail::Absent, class D = detail::Absent,
          detail::If<detail::is_end_for<End, Iterator>> = 0>
JITSORT_DETAIL_CONSTEXPR detail::VoidIfSortable<Iterator> stable_sort(Iterator first, End last,
                                                                      A a = {}, B b = {}, C c = {},
                                                                      D d = {}) {
  detail::arrange<detail::Goal::stable_sort, detail::Promise::standard>(
      detail::unwrapped(first), detail::count_between(first, last), 0, a, b, c, d);
}

template <class Range, class A = detail::Absent, class B = detail::Absent, class C = detail::Absent,
          class D = detail::Absent, detail::If<detail::is_range_before<Range, A>> = 0>
JITSORT_DETAIL_CONSTEXPR detail::VoidIfSortable<detail::IteratorOf<Range>> stable_sort(
    Range&& range, A a = {}, B b = {}, C c = {}, D d = {}) {
  detail::arrange<detail::Goal::stable_sort, detail::Promise::careful,
                  detail::fixed_size_of<detail::Bare<Range>>>(
      detail::first_of(range), detail::size_of(range), 0, a, b, c, d);
}

// After a C array, {} is no count of 0.
template <class T, size_t kSize, class B = detail::Absent, class C = detail::Absent,
          class D = detail::Absent>
JITSORT_DETAIL_CONSTEXPR detail::VoidIfSortable<T*> sort(T (&array)[kSize],
                                                         std::initializer_list<detail::Absent>,
                                                         B b = {}, C c = {}, D d = {}) {
  detail::Absent a{};
  detail::arrange<detail::Goal::sort, detail::Promise::careful, kSize>(+array, kSize, 0, a, b, c,
                                                                       d);
}

template <class T, size_t kSize, class B = detail::Absent, class C = detail::Absent,
          class D = detail::Absent>
JITSORT_DETAIL_CONSTEXPR detail::VoidIfSortable<T*> stable_sort(
    T (&array)[kSize], std::initializer_list<detail::Absent>, B b = {}, C c = {}, D d = {}) {
  detail::Absent a{};
  detail::arrange<detail::Goal::stable_sort, detail::Promise::careful, kSize>(+array, kSize, 0, a,
                                                                              b, c, d);
}

// The path that those take. `Items` is the type of a range or of an iterator.
template <class Items, class... Given>
inline constexpr SortPath sort_path =
    detail::CriterionOf<typename detail::Start<Items>::Type, std::decay_t<Given>...>::path();

// ---- Fixed signatures, for function pointers and for Threads in braces ----

template <class T, detail::If<detail::is_sortable<T>> = 0>
JITSORT_DETAIL_CONSTEXPR void sort(T* data, size_t n, Order order = Order::ascending) {
  detail::arrange<detail::Goal::sort, detail::Promise::standard>(data, n, 0, order);
}

template <class T, detail::If<detail::is_sortable<T>> = 0>
JITSORT_DETAIL_CONSTEXPR void stable_sort(T* data, size_t n, Order order = Order::ascending) {
  detail::arrange<detail::Goal::stable_sort, detail::Promise::standard>(data, n, 0, order);
}

template <class T, detail::If<detail::is_sortable<T>> = 0>
void sort(T* data, size_t n, const Threads& threads, Order order = Order::ascending) {
  detail::run_kernel<detail::Goal::sort, T>(data, n, 0, {order, &threads});
}

template <class Range, detail::If<detail::is_sortable_range<Range>> = 0>
void sort(Range&& range, const Threads& threads, Order order = Order::ascending) {
  jitsort::sort(detail::first_of(range), detail::size_of(range), threads, order);
}

}  // namespace jitsort
