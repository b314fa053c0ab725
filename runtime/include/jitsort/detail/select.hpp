// Only some ranks. Include <jitsort/jitsort.hpp>. SPDX-License-Identifier: MIT
#pragma once

#include <jitsort/detail/stable.hpp>

namespace jitsort {

// As std::nth_element: item k is the one that a sort would put there.
template <Sortable T>
void select(T* data, size_t n, size_t k, Order order = Order::ascending) {
  detail::check(jitsort_select(data, n, k, detail::raw_type<T>, detail::raw(order)));
}

template <SortableRange Range>
void select(Range&& range, size_t k, Order order = Order::ascending) {
  jitsort::select(std::ranges::data(range), std::ranges::size(range), k, order);
}

// The first k items are those that a sort would put there.
template <Sortable T>
void partial_sort(T* data, size_t n, size_t k, Order order = Order::ascending) {
  detail::check(jitsort_partial_sort(data, n, k, detail::raw_type<T>, detail::raw(order)));
}

template <SortableRange Range>
void partial_sort(Range&& range, size_t k, Order order = Order::ascending) {
  jitsort::partial_sort(std::ranges::data(range), std::ranges::size(range), k, order);
}

template <Sortable T, Index I>
void argselect(const T* keys, size_t n, size_t k, I* order, Order direction = Order::ascending) {
  detail::check(jitsort_argselect(keys, n, k, order, detail::raw_type<I>, detail::raw_type<T>,
                                  detail::raw(direction)));
}

template <Index I = size_t, KeyRange Range>
[[nodiscard]] std::vector<I> argselect(const Range& keys, size_t k,
                                       Order direction = Order::ascending) {
  std::vector<I> order(std::ranges::size(keys));
  jitsort::argselect(std::ranges::data(keys), order.size(), k, order.data(), direction);
  return order;
}

// Writes the items that sorting each row would put at `count` positions from `first`, and their
// indices within the row. `out` may be null, and `indices` left out.
template <Sortable T, Index I, detail::MatrixOption... Given>
void select_rows(const T* data, size_t rows, size_t n, size_t first, size_t count,
                 std::type_identity_t<T>* out, I* indices, const Given&... given) {
  const detail::How with = detail::how(given...);
  detail::call_with<T>(with.threads, with.order, jitsort_select_rows, data, rows, n,
                       with.stride_or(n), first, count, out, indices, detail::raw_type<I>);
}

template <Sortable T, detail::MatrixOption... Given>
void select_rows(const T* data, size_t rows, size_t n, size_t first, size_t count, T* out,
                 const Given&... given) {
  jitsort::select_rows(data, rows, n, first, count, out, static_cast<size_t*>(nullptr), given...);
}

// The k largest of each row, largest first; with Order::ascending, the k smallest. After `out` may
// come a pointer for their indices.
template <Sortable T, Index I, detail::MatrixOption... Given>
void top_k_rows(const T* data, size_t rows, size_t n, size_t k, std::type_identity_t<T>* out,
                I* indices, const Given&... given) {
  jitsort::select_rows(data, rows, n, 0, k, out, indices, Order::descending, given...);
}

template <Sortable T, detail::MatrixOption... Given>
void top_k_rows(const T* data, size_t rows, size_t n, size_t k, T* out, const Given&... given) {
  jitsort::select_rows(data, rows, n, 0, k, out, Order::descending, given...);
}

template <KeyRange Range, detail::SegmentsOption... Given>
[[nodiscard]] auto top_k_rows(const Range& range, size_t n, size_t k, const Given&... given) {
  const size_t rows = detail::rows_in(std::ranges::size(range), n);
  std::vector<std::ranges::range_value_t<Range>> out(k <= n ? rows * k : 0);
  jitsort::top_k_rows(std::ranges::data(range), rows, n, k, out.data(), given...);
  return out;
}

// The middle item of each row. Of an even number, it is the middle one that sorts first.
template <Sortable T, detail::MatrixOption... Given>
void median_rows(const T* data, size_t rows, size_t n, T* out, const Given&... given) {
  jitsort::select_rows(data, rows, n, n == 0 ? 0 : (n - 1) / 2, 1, out, given...);
}

template <KeyRange Range, detail::SegmentsOption... Given>
[[nodiscard]] auto median_rows(const Range& range, size_t n, const Given&... given) {
  std::vector<std::ranges::range_value_t<Range>> out(detail::rows_in(std::ranges::size(range), n));
  jitsort::median_rows(std::ranges::data(range), out.size(), n, out.data(), given...);
  return out;
}

}  // namespace jitsort
