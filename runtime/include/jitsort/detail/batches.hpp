// Rows, columns and segments. Include <jitsort/jitsort.hpp>. SPDX-License-Identifier: MIT
#pragma once

#include <jitsort/detail/threads.hpp>
#include <optional>

namespace jitsort {

// Items from one row's start to the next.
struct Stride {
  size_t items;
};

// After its shape, each call takes Threads and an Order, and a matrix given by pointer a Stride
// too. All are optional.
namespace detail {

inline size_t rows_in(size_t items, size_t row_length) {
  if (items == 0) return 0;
  if (row_length != 0 && items % row_length == 0) return items / row_length;
  refuse("", items, " items do not make whole rows of ", row_length);
}

template <class Offsets>
size_t segments_in(const Offsets& offsets) {
  return detail::size_of(offsets) == 0 ? 0 : detail::size_of(offsets) - 1;
}

// An empty range may still have a pointer, and no offset behind it.
template <class Offsets>
auto* data_or_null(const Offsets& offsets) {
  return detail::size_of(offsets) == 0 ? nullptr : detail::first_of(offsets);
}

struct How {
  std::optional<Stride> stride{};
  Threads threads{1};
  Order order = Order::ascending;

  void set(Stride given) { stride = given; }
  void set(const Threads& given) { threads = given; }
  void set(Order given) { order = given; }
  [[nodiscard]] size_t stride_or(size_t columns) const { return stride ? stride->items : columns; }
};

template <class T>
inline constexpr bool is_segments_option = std::is_same_v<T, Threads> || std::is_same_v<T, Order>;
template <class... Given>
inline constexpr bool are_segments_options = (is_segments_option<Given> && ...);
template <class... Given>
inline constexpr bool are_matrix_options = ((is_segments_option<Given> ||
                                             std::is_same_v<Given, Stride>)&&...);

template <class... Given>
How how(const Given&... given) {
  How result;
  (result.set(given), ...);
  return result;
}

template <class T, class Function>
void sort_matrix(Function function, T* data, size_t rows, size_t columns, const How& with) {
  call_with<T>(with.threads, with.order, function, data, rows, columns, with.stride_or(columns));
}

template <class T, class O, class Function>
void sort_segments(Function function, T* data, size_t size, const O* offsets, size_t segments,
                   const How& with) {
  call_with<T>(with.threads, with.order, function, data, size, offsets, raw_type<O>, segments);
}

}  // namespace detail

template <class T, class... Given,
          detail::If<detail::is_sortable<T> && detail::are_matrix_options<Given...>> = 0>
void sort_rows(T* data, size_t rows, size_t n, const Given&... given) {
  detail::sort_matrix(jitsort_sort_rows, data, rows, n, detail::how(given...));
}

template <
    class Range, class... Given,
    detail::If<detail::is_sortable_range<Range> && detail::are_segments_options<Given...>> = 0>
void sort_rows(Range&& range, size_t n, const Given&... given) {
  jitsort::sort_rows(detail::first_of(range), detail::rows_in(detail::size_of(range), n), n,
                     given...);
}

template <class T, class... Given,
          detail::If<detail::is_sortable<T> && detail::are_matrix_options<Given...>> = 0>
void sort_columns(T* data, size_t rows, size_t columns, const Given&... given) {
  detail::sort_matrix(jitsort_sort_columns, data, rows, columns, detail::how(given...));
}

template <
    class Range, class... Given,
    detail::If<detail::is_sortable_range<Range> && detail::are_segments_options<Given...>> = 0>
void sort_columns(Range&& range, size_t columns, const Given&... given) {
  jitsort::sort_columns(detail::first_of(range), detail::rows_in(detail::size_of(range), columns),
                        columns, given...);
}

// There are segments + 1 offsets, as in a CSR matrix.
template <class T, class O, class... Given,
          detail::If<detail::is_sortable<T> && detail::is_offset<O> &&
                     detail::are_segments_options<Given...>> = 0>
void sort_segments(T* data, const O* offsets, size_t segments, const Given&... given) {
  detail::sort_segments(jitsort_sort_segments, data, JITSORT_SIZE_UNKNOWN, offsets, segments,
                        detail::how(given...));
}

// This form also refuses offsets past the end of the data.
template <class Range, class Offsets, class... Given,
          detail::If<detail::is_sortable_range<Range> && detail::is_offset_range<Offsets> &&
                     detail::are_segments_options<Given...>> = 0>
void sort_segments(Range&& range, const Offsets& offsets, const Given&... given) {
  detail::sort_segments(jitsort_sort_segments, detail::first_of(range), detail::size_of(range),
                        detail::data_or_null(offsets), detail::segments_in(offsets),
                        detail::how(given...));
}

}  // namespace jitsort
