// Orders a table's rows by several columns. Include <jitsort/jitsort.hpp>.
// SPDX-License-Identifier: MIT
#pragma once

#include <jitsort/detail/batches.hpp>
#include <jitsort/detail/columns.hpp>

namespace jitsort {

enum class Placement { at_end, at_start };

struct ColumnOptions {
  // An Order alone may stand for the options.
  ColumnOptions(Order its_order = Order::ascending, Placement its_nulls = Placement::at_end,
                const uint8_t* its_validity = nullptr, size_t its_first_bit = 0) noexcept
      : order(its_order), nulls(its_nulls), validity(its_validity), first_bit(its_first_bit) {}

  Order order;
  Placement nulls;  // NaNs lie between the nulls and the numbers
  // Unless null, a row is null if bit first_bit + row is 0. A byte's lowest bit comes first.
  const uint8_t* validity;
  size_t first_bit;
};

struct ArrowKey {
  const char* name = nullptr;  // of a column; null for the array itself, or each of its columns
  Order order = Order::ascending;
  Placement nulls = Placement::at_end;
};

namespace detail {

inline jitsort_flags column_flags(Order order, Placement nulls) {
  if (raw(order) > JITSORT_DESCENDING) raise(JITSORT_ERROR_ARGUMENT, "unknown order");
  constexpr jitsort_flags kFirst = JITSORT_NULLS_FIRST | JITSORT_NANS_FIRST;
  return raw(order) | (nulls == Placement::at_start ? kFirst : 0);
}

template <class T>
inline constexpr bool is_column_item =
    is_plain_number<T> || std::is_same_v<T, UInt128> || std::is_same_v<T, bool> || is_text<T>;

}  // namespace detail

// The key columns of a table, the most important first. It borrows their memory. After a move, its
// calls throw Error.
class KeyTable {
 public:
  KeyTable() { detail::check(jitsort_table_create(&raw_)); }
  KeyTable(KeyTable&& other) noexcept
      : raw_(std::exchange(other.raw_, nullptr)), slices_(std::move(other.slices_)) {}
  KeyTable& operator=(KeyTable&& other) noexcept {
    std::swap(raw_, other.raw_);
    slices_.swap(other.slices_);
    return *this;
  }
  KeyTable(const KeyTable&) = delete;
  KeyTable& operator=(const KeyTable&) = delete;
  ~KeyTable() { jitsort_table_destroy(raw_); }

  // Numbers, bool, std::string or std::string_view.
  template <class T, detail::If<detail::is_column_item<T>> = 0>
  KeyTable& add(const T* items, size_t rows, const ColumnOptions& options = {}) {
    if constexpr (detail::is_text<T>) {
      if (items == nullptr) return add_column(JITSORT_LAYOUT_SLICES, 0, nullptr, rows, options);
      std::vector<jitsort_slice> slices(rows);
      for (size_t i = 0; i < rows; ++i) slices[i] = {items[i].data(), items[i].size()};
      slices_.push_back(std::move(slices));
      return add_column(JITSORT_LAYOUT_SLICES, 0, slices_.back().data(), rows, options);
    } else if constexpr (std::is_same_v<T, bool>) {
      return add_column(JITSORT_LAYOUT_BOOLS, 0, items, rows, options);
    } else {
      return add_column(JITSORT_LAYOUT_NUMBERS, detail::raw_type<T>, items, rows, options);
    }
  }

  // Not a temporary, which would be gone before the sort.
  template <class Range,
            detail::If<detail::is_column_item<std::remove_cv_t<detail::ContiguousItem<Range>>>> = 0>
  KeyTable& add(Range& range, const ColumnOptions& options = {}) {
    return add(detail::first_of(range), detail::size_of(range), options);
  }
  template <class Range>
  KeyTable& add(const Range&& range, const ColumnOptions& options = {}) = delete;

  // Each row has `width` bytes.
  KeyTable& add_bytes(const void* bytes, size_t width, size_t rows,
                      const ColumnOptions& options = {}) {
    return add_column(JITSORT_LAYOUT_BYTES, 0, bytes, rows, options, width);
  }

  // Row i has the bytes from offsets[i] up to offsets[i + 1], among `size` in all.
  template <class O, detail::If<detail::is_offset<O>> = 0>
  KeyTable& add_strings(const void* bytes, size_t size, const O* offsets, size_t rows,
                        const ColumnOptions& options = {}) {
    return add_column(JITSORT_LAYOUT_STRINGS, detail::raw_type<O>, bytes, rows, options, size,
                      offsets);
  }

  // Any column that C can describe, such as one with a stride.
  KeyTable& add_column(const jitsort_column& column) {
    detail::check(jitsort_table_add(raw_, &column));
    return *this;
  }

  KeyTable& add_arrow(const ArrowSchema& schema, const ArrowArray& array,
                      const std::vector<ArrowKey>& keys = {ArrowKey{}}) {
    const std::vector<jitsort_arrow_key> plain = plain_keys(keys);
    detail::check(jitsort_table_add_arrow(raw_, &schema, &array, plain.data(), plain.size()));
    return *this;
  }
  KeyTable& add_arrow(ArrowArrayStream& stream, const std::vector<ArrowKey>& keys = {ArrowKey{}}) {
    const std::vector<jitsort_arrow_key> plain = plain_keys(keys);
    detail::check(jitsort_table_add_arrow_stream(raw_, &stream, plain.data(), plain.size()));
    return *this;
  }

  [[nodiscard]] size_t rows() const noexcept { return jitsort_table_rows(raw_); }

  // Writes the first `limit` rows of the stable order, or all if there are fewer.
  template <class I, detail::If<detail::is_index<I>> = 0>
  void argsort(size_t limit, I* order, const Threads& threads = Threads{1}) const {
    detail::call_with<I>(threads, Order::ascending,
                         [&](jitsort_type type, jitsort_flags, const jitsort_threads* leave) {
                           return jitsort_table_argsort(raw_, limit, order, type, leave);
                         });
  }

  template <class I = size_t, detail::If<detail::is_index<I>> = 0>
  [[nodiscard]] std::vector<I> argsort(size_t limit = SIZE_MAX,
                                       const Threads& threads = Threads{1}) const {
    std::vector<I> order(limit < rows() ? limit : rows());
    argsort(limit, order.data(), threads);
    return order;
  }
  template <class I = size_t, detail::If<detail::is_index<I>> = 0>
  [[nodiscard]] std::vector<I> argsort(const Threads& threads) const {
    return argsort<I>(SIZE_MAX, threads);
  }

  // The distinct rows, in order.
  struct Unique {
    std::vector<size_t> first;    // the first row that has each
    std::vector<size_t> inverse;  // for each row, which of them it is
    std::vector<size_t> counts;
  };
  [[nodiscard]] Unique unique(const Threads& threads = Threads{1}) const {
    using List = std::vector<size_t>;
    Unique found{List(rows()), List(rows()), List(rows())};
    size_t count = 0;
    detail::call_with<size_t>(threads, Order::ascending,
                              [&](jitsort_type type, jitsort_flags, const jitsort_threads* leave) {
                                return jitsort_table_unique(
                                    raw_, found.first.data(), found.inverse.data(),
                                    found.counts.data(), type, &count, leave);
                              });
    found.first.resize(count);
    found.counts.resize(count);
    return found;
  }

 private:
  KeyTable& add_column(jitsort_layout layout, jitsort_type type, const void* data, size_t rows,
                       const ColumnOptions& options, size_t size = 0,
                       const void* offsets = nullptr) {
    return add_column({sizeof(jitsort_column), layout, type, rows, data, size, offsets, 0,
                       options.validity, options.first_bit,
                       detail::column_flags(options.order, options.nulls)});
  }

  static std::vector<jitsort_arrow_key> plain_keys(const std::vector<ArrowKey>& keys) {
    std::vector<jitsort_arrow_key> plain(keys.size());
    for (size_t i = 0; i < keys.size(); ++i)
      plain[i] = {keys[i].name, detail::column_flags(keys[i].order, keys[i].nulls)};
    return plain;
  }

  jitsort_table* raw_ = nullptr;
  std::vector<std::vector<jitsort_slice>> slices_{};
};

}  // namespace jitsort
