// Sorts items whose keys become the columns of a table. Include <jitsort/jitsort.hpp>.
// SPDX-License-Identifier: MIT
#pragma once

#include <jitsort/detail/columns.hpp>
#include <jitsort/detail/kernel_paths.hpp>

namespace jitsort::detail {

// The merge sort is done with fewer sooner. For strings that lies between 50 words and 250 paths.
inline constexpr size_t kFewestWithTextForTable = 128;
inline constexpr size_t kFewestForTable = 256;

// Copies of the strings of temporary keys.
class KeptBytes {
 public:
  KeptBytes() = default;
  KeptBytes(const KeptBytes&) = delete;
  KeptBytes& operator=(const KeptBytes&) = delete;
  ~KeptBytes() {
    while (last_ != nullptr) ::operator delete(std::exchange(last_, last_->earlier));
  }

  // Once there is no memory, the slices are empty.
  jitsort_slice keep(const void* bytes, size_t size) {
    if (size == 0 || (size > room_ && !grow(size))) return {nullptr, 0};
    room_ -= size;
    return {std::memcpy(static_cast<char*>(static_cast<void*>(last_ + 1)) + room_, bytes, size),
            size};
  }
  [[nodiscard]] bool has_failed() const { return has_failed_; }

 private:
  struct Block {
    Block* earlier;
  };

  bool grow(size_t size) {
    constexpr size_t kBlockBytes = 32768;
    void* const memory = ::operator new(sizeof(Block) + kBlockBytes + size, std::nothrow);
    has_failed_ = has_failed_ || memory == nullptr;
    if (memory == nullptr) return false;
    last_ = ::new (memory) Block{last_};
    room_ = kBlockBytes + size;
    return true;
  }

  Block* last_ = nullptr;
  size_t room_ = 0;
  bool has_failed_ = false;
};

// The columns of numbers lie one after another, and so do those of strings.
struct RowWriter {
  void write_number(uint64_t number) { *std::exchange(numbers, numbers + rows) = number; }
  void write_text(jitsort_slice text) { *std::exchange(texts, texts + rows) = text; }
  jitsort_slice kept(const void* bytes, size_t size) const { return copies.keep(bytes, size); }

  uint64_t* numbers;
  jitsort_slice* texts;
  size_t rows;
  bool descends;
  KeptBytes& copies;
};

class ColumnSorter {
 public:
  ColumnSorter(const uint64_t* numbers, const jitsort_slice* texts, size_t rows, Order order)
      : numbers_(numbers), texts_(texts), rows_(rows), order_(order) {
    if (raw(order) > JITSORT_DESCENDING) raise(JITSORT_ERROR_ARGUMENT, "unknown order");
    status_ = jitsort_table_create(&table_);
  }
  ColumnSorter(const ColumnSorter&) = delete;
  ColumnSorter& operator=(const ColumnSorter&) = delete;
  ~ColumnSorter() { jitsort_table_destroy(table_); }

  void add_numbers() { add(JITSORT_LAYOUT_NUMBERS, std::exchange(numbers_, numbers_ + rows_)); }
  void add_texts() { add(JITSORT_LAYOUT_SLICES, std::exchange(texts_, texts_ + rows_)); }

  // Returns false if there is no memory.
  bool argsort(size_t* sources, const Threads* threads) {
    const auto run = [&](jitsort_type type, jitsort_flags, const jitsort_threads* leave) {
      if (status_ == JITSORT_OK)
        status_ = jitsort_table_argsort(table_, rows_, sources, type, leave);
      return status_ == JITSORT_ERROR_MEMORY ? jitsort_status{JITSORT_OK} : status_;
    };
    threads != nullptr ? detail::call_with<size_t>(*threads, order_, run)
                       : check(run(raw_type<size_t>, 0, nullptr));
    return status_ == JITSORT_OK;
  }

 private:
  void add(jitsort_layout layout, const void* data) {
    const jitsort_column column{sizeof column, layout, JITSORT_U64, rows_, data,       0,
                                nullptr,       0,      nullptr,     0,     raw(order_)};
    if (status_ == JITSORT_OK) status_ = jitsort_table_add(table_, &column);
  }

  const uint64_t* numbers_;
  const jitsort_slice* texts_;
  size_t rows_;
  Order order_;
  jitsort_table* table_ = nullptr;
  jitsort_status status_ = JITSORT_OK;
};

// Stable. Returns false if it has moved nothing, and a method that compares must take over.
template <class Iterator, class By>
bool sort_by_columns(Iterator first, size_t n, Manner manner, By by) {
  using Key = Columns<typename By::Key>;
  constexpr Life kLife = !gives_objects<Iterator> ? Life::all_ends
                         : std::is_lvalue_reference_v<decltype(by.key_of(*first))>
                             ? Life::lasting
                             : Life::own_bytes_end;
  if (n < (Key::kTexts != 0 ? kFewestWithTextForTable : kFewestForTable)) return false;
  const size_t numbers_at = Scratch::aligned(n * sizeof(size_t));
  const size_t texts_at = numbers_at + n * Key::kNumbers * sizeof(uint64_t);
  const Scratch scratch(
      numbers_at + detail::bytes_for_keys<Iterator>(
                       n, Key::kNumbers * sizeof(uint64_t) + Key::kTexts * sizeof(jitsort_slice)));
  if (scratch.is_missing()) return false;
  size_t* const sources = scratch.at<size_t>(0);
  uint64_t* const numbers = scratch.at<uint64_t>(numbers_at);
  jitsort_slice* const texts = scratch.at<jitsort_slice>(texts_at);

  const Order key_order = By::order_of_keys(manner.order);
  KeptBytes copies;
  Iterator place = first;
  for (size_t i = 0; i < n; ++i, ++place) {
    RowWriter row{numbers + i, texts + i, n, key_order != Order::ascending, copies};
    Key::template write<kLife>(by.key_of(*place), row);
  }
  ColumnSorter sorter(numbers, texts, n, key_order);
  Key::describe(sorter);
  if (copies.has_failed() || !sorter.argsort(sources, manner.threads)) return false;
  if constexpr (Key::kHasUsersType) {
    if (!detail::confirms(first, n, sources, by.less_for(manner.order))) return false;
  }
  detail::move_into_order(first, n, sources, numbers);
  return true;
}

}  // namespace jitsort::detail
