// Sorts that keep equal keys in order. Include <jitsort/jitsort.hpp>. SPDX-License-Identifier: MIT
#pragma once

#include <jitsort/detail/batches.hpp>
#include <vector>

namespace jitsort {

namespace detail {

inline void check_same_size(size_t keys, size_t values) {
  if (keys != values) refuse("there are ", keys, " keys and ", values, " values");
}

}  // namespace detail

// ---- One array ----

template <class T, class I, detail::If<detail::is_sortable<T> && detail::is_index<I>> = 0>
void argsort(const T* keys, size_t n, I* order, Order direction = Order::ascending) {
  detail::check(jitsort_argsort(keys, n, order, detail::raw_type<I>, detail::raw_type<T>,
                                detail::raw(direction)));
}

template <class I = size_t, class Range,
          detail::If<detail::is_index<I> && detail::is_key_range<Range>> = 0>
[[nodiscard]] std::vector<I> argsort(const Range& keys, Order direction = Order::ascending) {
  std::vector<I> order(detail::size_of(keys));
  jitsort::argsort(detail::first_of(keys), order.size(), order.data(), direction);
  return order;
}

// Scratch memory that the caller lends, of any alignment and contents.
struct Workspace {
  Workspace(void* start, size_t bytes) noexcept : data(start), size(bytes) {}

  template <class Range, detail::If<detail::is_movable_range<Range>> = 0>
  explicit Workspace(Range& range)
      : Workspace(detail::first_of(range),
                  detail::size_of(range) * sizeof(detail::ElementOf<Range>)) {}

  void* data;
  size_t size;
};

// The bytes that an argsort of up to n keys needs. They may differ between releases.
template <class T, detail::If<detail::is_sortable<T>> = 0>
[[nodiscard]] size_t argsort_workspace_size(size_t n) {
  size_t bytes = 0;
  detail::check(jitsort_argsort_workspace_size(n, detail::raw_type<T>, &bytes));
  return bytes;
}

template <class T, class I, detail::If<detail::is_sortable<T> && detail::is_index<I>> = 0>
void argsort(const T* keys, size_t n, I* order, Workspace workspace,
             Order direction = Order::ascending) {
  detail::check(jitsort_argsort_with_workspace(keys, n, order, detail::raw_type<I>,
                                               detail::raw_type<T>, detail::raw(direction),
                                               workspace.data, workspace.size));
}

template <class K, class V, detail::If<detail::is_sortable<K> && detail::is_movable<V>> = 0>
void sort_by_key(K* keys, V* values, size_t n, Order order = Order::ascending) {
  detail::check(
      jitsort_sort_by_key(keys, values, sizeof(V), n, detail::raw_type<K>, detail::raw(order)));
}

template <class Keys, class Values,
          detail::If<detail::is_sortable_range<Keys> && detail::is_movable_range<Values>> = 0>
void sort_by_key(Keys&& keys, Values&& values, Order order = Order::ascending) {
  detail::check_same_size(detail::size_of(keys), detail::size_of(values));
  jitsort::sort_by_key(detail::first_of(keys), detail::first_of(values), detail::size_of(keys),
                       order);
}

// ---- Rows. Indices count from the row's start, and have no gaps between rows. ----

template <class T, class I, class... Given,
          detail::If<detail::is_sortable<T> && detail::is_index<I> &&
                     detail::are_matrix_options<Given...>> = 0>
void argsort_rows(const T* keys, size_t rows, size_t n, I* order, const Given&... given) {
  const detail::How with = detail::how(given...);
  detail::call_with<T>(with.threads, with.order, jitsort_argsort_rows, keys, rows, n,
                       with.stride_or(n), order, detail::raw_type<I>);
}

template <class I = size_t, class Range, class... Given,
          detail::If<detail::is_index<I> && detail::is_key_range<Range> &&
                     detail::are_segments_options<Given...>> = 0>
[[nodiscard]] std::vector<I> argsort_rows(const Range& keys, size_t n, const Given&... given) {
  std::vector<I> order(detail::size_of(keys));
  jitsort::argsort_rows(detail::first_of(keys), detail::rows_in(order.size(), n), n, order.data(),
                        given...);
  return order;
}

template <class T, class... Given,
          detail::If<detail::is_sortable<T> && detail::are_matrix_options<Given...>> = 0>
void stable_sort_rows(T* data, size_t rows, size_t n, const Given&... given) {
  detail::sort_matrix(jitsort_stable_sort_rows, data, rows, n, detail::how(given...));
}

template <
    class Range, class... Given,
    detail::If<detail::is_sortable_range<Range> && detail::are_segments_options<Given...>> = 0>
void stable_sort_rows(Range&& range, size_t n, const Given&... given) {
  jitsort::stable_sort_rows(detail::first_of(range), detail::rows_in(detail::size_of(range), n), n,
                            given...);
}

template <class K, class V, class... Given,
          detail::If<detail::is_sortable<K> && detail::is_movable<V> &&
                     detail::are_matrix_options<Given...>> = 0>
void sort_by_key_rows(K* keys, V* values, size_t rows, size_t n, const Given&... given) {
  const detail::How with = detail::how(given...);
  detail::call_with<K>(with.threads, with.order, jitsort_sort_by_key_rows, keys, values, sizeof(V),
                       rows, n, with.stride_or(n));
}

template <class Keys, class Values, class... Given,
          detail::If<detail::is_sortable_range<Keys> && detail::is_movable_range<Values> &&
                     detail::are_segments_options<Given...>> = 0>
void sort_by_key_rows(Keys&& keys, Values&& values, size_t n, const Given&... given) {
  detail::check_same_size(detail::size_of(keys), detail::size_of(values));
  jitsort::sort_by_key_rows(detail::first_of(keys), detail::first_of(values),
                            detail::rows_in(detail::size_of(keys), n), n, given...);
}

// ---- Segments. Indices count from the segment's start, and lie where its keys do. ----

template <class T, class O, class I, class... Given,
          detail::If<detail::is_sortable<T> && detail::is_offset<O> && detail::is_index<I> &&
                     detail::are_segments_options<Given...>> = 0>
void argsort_segments(const T* keys, const O* offsets, size_t segments, I* order,
                      const Given&... given) {
  const detail::How with = detail::how(given...);
  detail::call_with<T>(with.threads, with.order, jitsort_argsort_segments, keys,
                       JITSORT_SIZE_UNKNOWN, offsets, detail::raw_type<O>, segments, order,
                       detail::raw_type<I>);
}

template <
    class I = size_t, class Range, class Offsets, class... Given,
    detail::If<detail::is_index<I> && detail::is_key_range<Range> &&
               detail::is_offset_range<Offsets> && detail::are_segments_options<Given...>> = 0>
[[nodiscard]] std::vector<I> argsort_segments(const Range& keys, const Offsets& offsets,
                                              const Given&... given) {
  const detail::How with = detail::how(given...);
  std::vector<I> order(detail::size_of(keys));
  detail::call_with<detail::ValueOf<Range>>(
      with.threads, with.order, jitsort_argsort_segments, detail::first_of(keys), order.size(),
      detail::data_or_null(offsets), detail::raw_type<detail::ValueOf<Offsets>>,
      detail::segments_in(offsets), order.data(), detail::raw_type<I>);
  return order;
}

template <class T, class O, class... Given,
          detail::If<detail::is_sortable<T> && detail::is_offset<O> &&
                     detail::are_segments_options<Given...>> = 0>
void stable_sort_segments(T* data, const O* offsets, size_t segments, const Given&... given) {
  detail::sort_segments(jitsort_stable_sort_segments, data, JITSORT_SIZE_UNKNOWN, offsets, segments,
                        detail::how(given...));
}

template <class Range, class Offsets, class... Given,
          detail::If<detail::is_sortable_range<Range> && detail::is_offset_range<Offsets> &&
                     detail::are_segments_options<Given...>> = 0>
void stable_sort_segments(Range&& range, const Offsets& offsets, const Given&... given) {
  detail::sort_segments(jitsort_stable_sort_segments, detail::first_of(range),
                        detail::size_of(range), detail::data_or_null(offsets),
                        detail::segments_in(offsets), detail::how(given...));
}

template <class K, class V, class O, class... Given,
          detail::If<detail::is_sortable<K> && detail::is_movable<V> && detail::is_offset<O> &&
                     detail::are_segments_options<Given...>> = 0>
void sort_by_key_segments(K* keys, V* values, const O* offsets, size_t segments,
                          const Given&... given) {
  const detail::How with = detail::how(given...);
  detail::call_with<K>(with.threads, with.order, jitsort_sort_by_key_segments, keys, values,
                       sizeof(V), JITSORT_SIZE_UNKNOWN, offsets, detail::raw_type<O>, segments);
}

template <
    class Keys, class Values, class Offsets, class... Given,
    detail::If<detail::is_sortable_range<Keys> && detail::is_movable_range<Values> &&
               detail::is_offset_range<Offsets> && detail::are_segments_options<Given...>> = 0>
void sort_by_key_segments(Keys&& keys, Values&& values, const Offsets& offsets,
                          const Given&... given) {
  detail::check_same_size(detail::size_of(keys), detail::size_of(values));
  const detail::How with = detail::how(given...);
  detail::call_with<detail::ElementOf<Keys>>(
      with.threads, with.order, jitsort_sort_by_key_segments, detail::first_of(keys),
      detail::first_of(values), sizeof(detail::ElementOf<Values>), detail::size_of(keys),
      detail::data_or_null(offsets), detail::raw_type<detail::ValueOf<Offsets>>,
      detail::segments_in(offsets));
}

}  // namespace jitsort
