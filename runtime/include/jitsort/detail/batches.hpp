// Rows, columns and segments. Include <jitsort/jitsort.hpp>. SPDX-License-Identifier: MIT
#pragma once

#include <jitsort/detail/sort.hpp>
#include <optional>
#include <string>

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
  const std::string message =
      std::to_string(items) + " items do not make whole rows of " + std::to_string(row_length);
  throw Error(JITSORT_ERROR_ARGUMENT, message.c_str());
}

template <class Offsets>
size_t segments_in(const Offsets& offsets) {
  return std::ranges::empty(offsets) ? 0 : std::ranges::size(offsets) - 1;
}

// An empty range may still have a pointer, and no offset behind it.
template <class Offsets>
auto* data_or_null(const Offsets& offsets) {
  return std::ranges::empty(offsets) ? nullptr : std::ranges::data(offsets);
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
concept SegmentsOption = std::is_same_v<T, Threads> || std::is_same_v<T, Order>;
template <class T>
concept MatrixOption = SegmentsOption<T> || std::is_same_v<T, Stride>;

template <class... Given>
How how(const Given&... given) {
  How result;
  (result.set(given), ...);
  return result;
}

template <Sortable T, class Function>
void sort_matrix(Function function, T* data, size_t rows, size_t columns, const How& with) {
  call_with<T>(with.threads, with.order, function, data, rows, columns, with.stride_or(columns));
}

template <Sortable T, class O, class Function>
void sort_segments(Function function, T* data, size_t size, const O* offsets, size_t segments,
                   const How& with) {
  call_with<T>(with.threads, with.order, function, data, size, offsets, raw_type<O>, segments);
}

}  // namespace detail

template <Sortable T, detail::MatrixOption... Given>
void sort_rows(T* data, size_t rows, size_t n, const Given&... given) {
  detail::sort_matrix(jitsort_sort_rows, data, rows, n, detail::how(given...));
}

template <SortableRange Range, detail::SegmentsOption... Given>
void sort_rows(Range&& range, size_t n, const Given&... given) {
  jitsort::sort_rows(std::ranges::data(range), detail::rows_in(std::ranges::size(range), n), n,
                     given...);
}

template <Sortable T, detail::MatrixOption... Given>
void sort_columns(T* data, size_t rows, size_t columns, const Given&... given) {
  detail::sort_matrix(jitsort_sort_columns, data, rows, columns, detail::how(given...));
}

template <SortableRange Range, detail::SegmentsOption... Given>
void sort_columns(Range&& range, size_t columns, const Given&... given) {
  jitsort::sort_columns(std::ranges::data(range),
                        detail::rows_in(std::ranges::size(range), columns), columns, given...);
}

template <class T>
concept Offset = std::is_integral_v<T> && detail::Word<T>;

template <class Range>
concept OffsetRange = detail::Contiguous<Range> && Offset<std::ranges::range_value_t<Range>>;

// There are segments + 1 offsets, as in a CSR matrix.
template <Sortable T, Offset O, detail::SegmentsOption... Given>
void sort_segments(T* data, const O* offsets, size_t segments, const Given&... given) {
  detail::sort_segments(jitsort_sort_segments, data, JITSORT_SIZE_UNKNOWN, offsets, segments,
                        detail::how(given...));
}

// This form also refuses offsets past the end of the data.
template <SortableRange Range, OffsetRange Offsets, detail::SegmentsOption... Given>
void sort_segments(Range&& range, const Offsets& offsets, const Given&... given) {
  detail::sort_segments(jitsort_sort_segments, std::ranges::data(range), std::ranges::size(range),
                        detail::data_or_null(offsets), detail::segments_in(offsets),
                        detail::how(given...));
}

}  // namespace jitsort
