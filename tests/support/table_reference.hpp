// Seeded tables in every layout, and their order by a plain comparison of rows.
#pragma once

#include <jitsort/jitsort.h>

#include <list>
#include <memory>
#include <random>
#include <string>

#include "tests/support/guarded_buffer.hpp"

namespace jitsort::test {

class TableCase {
 public:
  // Each column is drawn at random, and lies against an unmapped page at one end or the other.
  TableCase(size_t rows, size_t columns, uint64_t seed);

  [[nodiscard]] const jitsort_table* table() const { return table_.get(); }

  // The stable order of each `length` rows, counted from their start.
  [[nodiscard]] std::vector<uint64_t> order(size_t length) const;
  [[nodiscard]] bool are_equal(size_t a, size_t b) const { return compare(a, b) == 0; }

 private:
  struct Cell {
    int kind = 0;  // NaNs and nulls lie beyond the values, whatever the direction
    long double number = 0;
    std::string text;
  };
  struct Cells {
    std::vector<Cell> rows;
    bool descends;
  };

  void add_column();
  std::vector<std::string> draw_values(const jitsort_column& column, size_t width);
  void lay_out(jitsort_column& column, const std::vector<const std::string*>& rows, size_t width);
  const std::byte* guarded(const void* bytes, size_t size);
  const uint8_t* guarded_bits(const std::vector<bool>& bits, size_t first_bit);
  [[nodiscard]] int compare(size_t a, size_t b) const;

  template <class T>
  T one_of(std::initializer_list<T> choices) {
    return choices.begin()[random_() % choices.size()];
  }

  size_t rows_;
  std::mt19937_64 random_;
  std::vector<Cells> columns_;
  std::list<GuardedBuffer> buffers_;
  std::unique_ptr<jitsort_table, void (*)(jitsort_table*)> table_{nullptr, jitsort_table_destroy};
};

}  // namespace jitsort::test
