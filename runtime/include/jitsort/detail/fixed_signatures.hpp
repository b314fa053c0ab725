// The calls on one array again, with plain parameters. A program can take their addresses, and pass
// them arguments that are in braces or need converting. Include <jitsort/jitsort.hpp>.
// SPDX-License-Identifier: MIT
#pragma once

#include <jitsort/detail/arrange.hpp>

namespace jitsort {

template <class T, detail::If<detail::is_sortable<T>> = 0>
JITSORT_DETAIL_CONSTEXPR void sort(T* data, size_t n, Order order = Order::ascending) {
  detail::arrange<detail::Goal::sort, detail::Promise::standard>(data, n, 0, order);
}

template <class Iterator, class End,
          detail::If<std::is_same_v<Iterator, End> && detail::is_contiguous<Iterator> &&
                     detail::is_sortable<detail::ItemOf<Iterator>>> = 0>
JITSORT_DETAIL_CONSTEXPR void sort(Iterator first, End last, Order order) {
  detail::arrange<detail::Goal::sort, detail::Promise::standard>(
      detail::unwrapped(first), detail::count_between(first, last), 0, order);
}

template <class Range, detail::If<detail::is_sortable_range<Range>> = 0>
JITSORT_DETAIL_CONSTEXPR void sort(Range&& range, Order order) {
  detail::arrange<detail::Goal::sort, detail::Promise::standard,
                  detail::fixed_size_of<detail::Bare<Range>>>(detail::first_of(range),
                                                              detail::size_of(range), 0, order);
}

template <class T, class By, detail::If<detail::is_movable<T> && detail::is_callable<By>> = 0>
JITSORT_DETAIL_CONSTEXPR void sort(T* data, size_t n, By by, Order order = Order::ascending) {
  detail::arrange<detail::Goal::sort, detail::Promise::careful>(data, n, 0, by, order);
}

template <class Range, class By,
          detail::If<detail::is_movable_range<Range> && detail::is_callable<By> &&
                     detail::is_range_before<Range, By>> = 0>
JITSORT_DETAIL_CONSTEXPR void sort(Range&& range, By by, Order order) {
  detail::arrange<detail::Goal::sort, detail::Promise::careful,
                  detail::fixed_size_of<detail::Bare<Range>>>(detail::first_of(range),
                                                              detail::size_of(range), 0, by, order);
}

template <class T, detail::If<detail::is_sortable<T>> = 0>
JITSORT_DETAIL_CONSTEXPR void stable_sort(T* data, size_t n, Order order = Order::ascending) {
  detail::arrange<detail::Goal::stable_sort, detail::Promise::standard>(data, n, 0, order);
}

template <class Iterator, class End,
          detail::If<std::is_same_v<Iterator, End> && detail::is_contiguous<Iterator> &&
                     detail::is_sortable<detail::ItemOf<Iterator>>> = 0>
JITSORT_DETAIL_CONSTEXPR void stable_sort(Iterator first, End last, Order order) {
  detail::arrange<detail::Goal::stable_sort, detail::Promise::standard>(
      detail::unwrapped(first), detail::count_between(first, last), 0, order);
}

template <class Range, detail::If<detail::is_sortable_range<Range>> = 0>
JITSORT_DETAIL_CONSTEXPR void stable_sort(Range&& range, Order order) {
  detail::arrange<detail::Goal::stable_sort, detail::Promise::standard,
                  detail::fixed_size_of<detail::Bare<Range>>>(detail::first_of(range),
                                                              detail::size_of(range), 0, order);
}

template <class T, class By, detail::If<detail::is_movable<T> && detail::is_callable<By>> = 0>
JITSORT_DETAIL_CONSTEXPR void stable_sort(T* data, size_t n, By by,
                                          Order order = Order::ascending) {
  detail::arrange<detail::Goal::stable_sort, detail::Promise::careful>(data, n, 0, by, order);
}

template <class Range, class By,
          detail::If<detail::is_movable_range<Range> && detail::is_callable<By> &&
                     detail::is_range_before<Range, By>> = 0>
JITSORT_DETAIL_CONSTEXPR void stable_sort(Range&& range, By by, Order order) {
  detail::arrange<detail::Goal::stable_sort, detail::Promise::careful,
                  detail::fixed_size_of<detail::Bare<Range>>>(detail::first_of(range),
                                                              detail::size_of(range), 0, by, order);
}

template <class T, detail::If<detail::is_sortable<T>> = 0>
void sort(T* data, size_t n, const Threads& threads, Order order = Order::ascending) {
  detail::run_kernel<detail::Goal::sort, T>(data, n, 0, {order, &threads});
}

template <class Range, detail::If<detail::is_sortable_range<Range>> = 0>
void sort(Range&& range, const Threads& threads, Order order = Order::ascending) {
  jitsort::sort(detail::first_of(range), detail::size_of(range), threads, order);
}

template <class T, detail::If<detail::is_sortable<T>> = 0>
JITSORT_DETAIL_CONSTEXPR void select(T* data, size_t n, size_t k, Order order = Order::ascending) {
  detail::arrange<detail::Goal::select, detail::Promise::standard>(data, n, k, order);
}

template <class Range, detail::If<detail::is_sortable_range<Range>> = 0>
JITSORT_DETAIL_CONSTEXPR void select(Range&& range, size_t k, Order order = Order::ascending) {
  detail::arrange<detail::Goal::select, detail::Promise::standard>(
      detail::first_of(range), detail::size_of(range), k, order);
}

template <class T, detail::If<detail::is_sortable<T>> = 0>
JITSORT_DETAIL_CONSTEXPR void partial_sort(T* data, size_t n, size_t k,
                                           Order order = Order::ascending) {
  detail::arrange<detail::Goal::partial_sort, detail::Promise::standard>(data, n, k, order);
}

template <class Range, detail::If<detail::is_sortable_range<Range>> = 0>
JITSORT_DETAIL_CONSTEXPR void partial_sort(Range&& range, size_t k,
                                           Order order = Order::ascending) {
  detail::arrange<detail::Goal::partial_sort, detail::Promise::standard>(
      detail::first_of(range), detail::size_of(range), k, order);
}

}  // namespace jitsort
