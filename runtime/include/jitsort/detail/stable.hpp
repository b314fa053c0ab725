// Sorts that keep equal keys in order. Include <jitsort/jitsort.hpp>. SPDX-License-Identifier: MIT
#pragma once

#include <concepts>
#include <jitsort/detail/batches.hpp>
#include <vector>

namespace jitsort {

template <class T>
concept Index = Offset<T> && !std::is_const_v<T>;

// What sorting may move byte by byte.
template <class T>
concept Movable = std::is_trivially_copyable_v<T> && !std::is_const_v<T>;

template <class Range>
concept MovableRange = detail::Contiguous<Range> && Movable<detail::ElementOf<Range>>;
template <class Range>
concept KeyRange = detail::Contiguous<Range> && Sortable<std::ranges::range_value_t<Range>>;

namespace detail {

inline void check_same_size(size_t keys, size_t values) {
  if (keys == values) return;
  const std::string message =
      "there are " + std::to_string(keys) + " keys and " + std::to_string(values) + " values";
  throw Error(JITSORT_ERROR_ARGUMENT, message.c_str());
}

}  // namespace detail

// ---- One array ----

template <Sortable T, Index I>
void argsort(const T* keys, size_t n, I* order, Order direction = Order::ascending) {
  detail::check(jitsort_argsort(keys, n, order, detail::raw_type<I>, detail::raw_type<T>,
                                detail::raw(direction)));
}

template <Index I = size_t, KeyRange Range>
[[nodiscard]] std::vector<I> argsort(const Range& keys, Order direction = Order::ascending) {
  std::vector<I> order(std::ranges::size(keys));
  jitsort::argsort(std::ranges::data(keys), order.size(), order.data(), direction);
  return order;
}

template <Sortable T>
void stable_sort(T* data, size_t n, Order order = Order::ascending) {
  detail::check(jitsort_stable_sort(data, n, detail::raw_type<T>, detail::raw(order)));
}

template <SortableIterator Iterator, std::same_as<Iterator> End>
void stable_sort(Iterator first, End last, Order order = Order::ascending) {
  jitsort::stable_sort(std::to_address(first), static_cast<size_t>(last - first), order);
}

template <SortableRange Range>
void stable_sort(Range&& range, Order order = Order::ascending) {
  jitsort::stable_sort(std::ranges::data(range), std::ranges::size(range), order);
}

template <Sortable K, Movable V>
void sort_by_key(K* keys, V* values, size_t n, Order order = Order::ascending) {
  detail::check(
      jitsort_sort_by_key(keys, values, sizeof(V), n, detail::raw_type<K>, detail::raw(order)));
}

template <SortableRange Keys, MovableRange Values>
void sort_by_key(Keys&& keys, Values&& values, Order order = Order::ascending) {
  detail::check_same_size(std::ranges::size(keys), std::ranges::size(values));
  jitsort::sort_by_key(std::ranges::data(keys), std::ranges::data(values), std::ranges::size(keys),
                       order);
}

// ---- Rows. Indices count from the row's start, and have no gaps between rows. ----

template <Sortable T, Index I, detail::MatrixOption... Given>
void argsort_rows(const T* keys, size_t rows, size_t n, I* order, const Given&... given) {
  const detail::How with = detail::how(given...);
  detail::call_with<T>(with.threads, with.order, jitsort_argsort_rows, keys, rows, n,
                       with.stride_or(n), order, detail::raw_type<I>);
}

template <Index I = size_t, KeyRange Range, detail::SegmentsOption... Given>
[[nodiscard]] std::vector<I> argsort_rows(const Range& keys, size_t n, const Given&... given) {
  std::vector<I> order(std::ranges::size(keys));
  jitsort::argsort_rows(std::ranges::data(keys), detail::rows_in(order.size(), n), n, order.data(),
                        given...);
  return order;
}

template <Sortable T, detail::MatrixOption... Given>
void stable_sort_rows(T* data, size_t rows, size_t n, const Given&... given) {
  detail::sort_matrix(jitsort_stable_sort_rows, data, rows, n, detail::how(given...));
}

template <SortableRange Range, detail::SegmentsOption... Given>
void stable_sort_rows(Range&& range, size_t n, const Given&... given) {
  jitsort::stable_sort_rows(std::ranges::data(range), detail::rows_in(std::ranges::size(range), n),
                            n, given...);
}

template <Sortable K, Movable V, detail::MatrixOption... Given>
void sort_by_key_rows(K* keys, V* values, size_t rows, size_t n, const Given&... given) {
  const detail::How with = detail::how(given...);
  detail::call_with<K>(with.threads, with.order, jitsort_sort_by_key_rows, keys, values, sizeof(V),
                       rows, n, with.stride_or(n));
}

template <SortableRange Keys, MovableRange Values, detail::SegmentsOption... Given>
void sort_by_key_rows(Keys&& keys, Values&& values, size_t n, const Given&... given) {
  detail::check_same_size(std::ranges::size(keys), std::ranges::size(values));
  jitsort::sort_by_key_rows(std::ranges::data(keys), std::ranges::data(values),
                            detail::rows_in(std::ranges::size(keys), n), n, given...);
}

// ---- Segments. Indices count from the segment's start, and lie where its keys do. ----

template <Sortable T, Offset O, Index I, detail::SegmentsOption... Given>
void argsort_segments(const T* keys, const O* offsets, size_t segments, I* order,
                      const Given&... given) {
  const detail::How with = detail::how(given...);
  detail::call_with<T>(with.threads, with.order, jitsort_argsort_segments, keys,
                       JITSORT_SIZE_UNKNOWN, offsets, detail::raw_type<O>, segments, order,
                       detail::raw_type<I>);
}

template <Index I = size_t, KeyRange Range, OffsetRange Offsets, detail::SegmentsOption... Given>
[[nodiscard]] std::vector<I> argsort_segments(const Range& keys, const Offsets& offsets,
                                              const Given&... given) {
  const detail::How with = detail::how(given...);
  std::vector<I> order(std::ranges::size(keys));
  detail::call_with<std::ranges::range_value_t<Range>>(
      with.threads, with.order, jitsort_argsort_segments, std::ranges::data(keys), order.size(),
      detail::data_or_null(offsets), detail::raw_type<std::ranges::range_value_t<Offsets>>,
      detail::segments_in(offsets), order.data(), detail::raw_type<I>);
  return order;
}

template <Sortable T, Offset O, detail::SegmentsOption... Given>
void stable_sort_segments(T* data, const O* offsets, size_t segments, const Given&... given) {
  detail::sort_segments(jitsort_stable_sort_segments, data, JITSORT_SIZE_UNKNOWN, offsets, segments,
                        detail::how(given...));
}

template <SortableRange Range, OffsetRange Offsets, detail::SegmentsOption... Given>
void stable_sort_segments(Range&& range, const Offsets& offsets, const Given&... given) {
  detail::sort_segments(jitsort_stable_sort_segments, std::ranges::data(range),
                        std::ranges::size(range), detail::data_or_null(offsets),
                        detail::segments_in(offsets), detail::how(given...));
}

template <Sortable K, Movable V, Offset O, detail::SegmentsOption... Given>
void sort_by_key_segments(K* keys, V* values, const O* offsets, size_t segments,
                          const Given&... given) {
  const detail::How with = detail::how(given...);
  detail::call_with<K>(with.threads, with.order, jitsort_sort_by_key_segments, keys, values,
                       sizeof(V), JITSORT_SIZE_UNKNOWN, offsets, detail::raw_type<O>, segments);
}

template <SortableRange Keys, MovableRange Values, OffsetRange Offsets,
          detail::SegmentsOption... Given>
void sort_by_key_segments(Keys&& keys, Values&& values, const Offsets& offsets,
                          const Given&... given) {
  detail::check_same_size(std::ranges::size(keys), std::ranges::size(values));
  const detail::How with = detail::how(given...);
  detail::call_with<detail::ElementOf<Keys>>(
      with.threads, with.order, jitsort_sort_by_key_segments, std::ranges::data(keys),
      std::ranges::data(values), sizeof(detail::ElementOf<Values>), std::ranges::size(keys),
      detail::data_or_null(offsets), detail::raw_type<std::ranges::range_value_t<Offsets>>,
      detail::segments_in(offsets));
}

}  // namespace jitsort
