// Ranks of rows, and of indices. Include <jitsort/jitsort.hpp>. SPDX-License-Identifier: MIT
#pragma once

#include <jitsort/detail/stable.hpp>

namespace jitsort {

template <class T, class I, detail::If<detail::is_sortable<T> && detail::is_index<I>> = 0>
void argselect(const T* keys, size_t n, size_t k, I* order, Order direction = Order::ascending) {
  detail::check(jitsort_argselect(keys, n, k, order, detail::raw_type<I>, detail::raw_type<T>,
                                  detail::raw(direction)));
}

template <class I = size_t, class Range,
          detail::If<detail::is_index<I> && detail::is_key_range<Range>> = 0>
[[nodiscard]] std::vector<I> argselect(const Range& keys, size_t k,
                                       Order direction = Order::ascending) {
  std::vector<I> order(detail::size_of(keys));
  jitsort::argselect(detail::first_of(keys), order.size(), k, order.data(), direction);
  return order;
}

// Writes the items that sorting each row would put at `count` positions from `first`, and their
// indices within the row. `out` may be null, and `indices` left out.
template <class T, class I, class... Given,
          detail::If<detail::is_sortable<T> && detail::is_index<I> &&
                     detail::are_matrix_options<Given...>> = 0>
void select_rows(const T* data, size_t rows, size_t n, size_t first, size_t count,
                 detail::NotDeduced<T>* out, I* indices, const Given&... given) {
  const detail::How with = detail::how(given...);
  detail::call_with<T>(with.threads, with.order, jitsort_select_rows, data, rows, n,
                       with.stride_or(n), first, count, out, indices, detail::raw_type<I>);
}

template <class T, class... Given,
          detail::If<detail::is_sortable<T> && detail::are_matrix_options<Given...>> = 0>
void select_rows(const T* data, size_t rows, size_t n, size_t first, size_t count, T* out,
                 const Given&... given) {
  jitsort::select_rows(data, rows, n, first, count, out, static_cast<size_t*>(nullptr), given...);
}

// The k largest of each row, largest first; with Order::ascending, the k smallest. After `out` may
// come a pointer for their indices.
template <class T, class I, class... Given,
          detail::If<detail::is_sortable<T> && detail::is_index<I> &&
                     detail::are_matrix_options<Given...>> = 0>
void top_k_rows(const T* data, size_t rows, size_t n, size_t k, detail::NotDeduced<T>* out,
                I* indices, const Given&... given) {
  jitsort::select_rows(data, rows, n, 0, k, out, indices, Order::descending, given...);
}

template <class T, class... Given,
          detail::If<detail::is_sortable<T> && detail::are_matrix_options<Given...>> = 0>
void top_k_rows(const T* data, size_t rows, size_t n, size_t k, T* out, const Given&... given) {
  jitsort::select_rows(data, rows, n, 0, k, out, Order::descending, given...);
}

template <class Range, class... Given,
          detail::If<detail::is_key_range<Range> && detail::are_segments_options<Given...>> = 0>
[[nodiscard]] auto top_k_rows(const Range& range, size_t n, size_t k, const Given&... given) {
  const size_t rows = detail::rows_in(detail::size_of(range), n);
  std::vector<detail::ValueOf<Range>> out(k <= n ? rows * k : 0);
  jitsort::top_k_rows(detail::first_of(range), rows, n, k, out.data(), given...);
  return out;
}

// The middle item of each row. Of an even number, it is the middle one that sorts first. After
// `out` may come a pointer for its index.
template <class T, class I, class... Given,
          detail::If<detail::is_sortable<T> && detail::is_index<I> &&
                     detail::are_matrix_options<Given...>> = 0>
void median_rows(const T* data, size_t rows, size_t n, detail::NotDeduced<T>* out, I* indices,
                 const Given&... given) {
  jitsort::select_rows(data, rows, n, n == 0 ? 0 : (n - 1) / 2, 1, out, indices, given...);
}

template <class T, class... Given,
          detail::If<detail::is_sortable<T> && detail::are_matrix_options<Given...>> = 0>
void median_rows(const T* data, size_t rows, size_t n, T* out, const Given&... given) {
  jitsort::median_rows(data, rows, n, out, static_cast<size_t*>(nullptr), given...);
}

template <class Range, class... Given,
          detail::If<detail::is_key_range<Range> && detail::are_segments_options<Given...>> = 0>
[[nodiscard]] auto median_rows(const Range& range, size_t n, const Given&... given) {
  std::vector<detail::ValueOf<Range>> out(detail::rows_in(detail::size_of(range), n));
  jitsort::median_rows(detail::first_of(range), out.size(), n, out.data(), given...);
  return out;
}

}  // namespace jitsort
