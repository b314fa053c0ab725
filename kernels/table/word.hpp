// The next word of some rows' keys: as many of the bits that vary as fit above an index.
#pragma once

#include "kernels/table/field.hpp"
#include "kernels/table/text_code.hpp"

namespace jitsort::table {

// How far some rows are known to tie.
struct Cursor {
  size_t field = 0;
  size_t depth = 0;  // in text, the bytes that have been passed
  Span rest{};       // in a number that has been begun, the bits still to come
};

class Word {
 public:
  enum class Texts { included, left_out };

  // Looks at the rows, to find the bits that vary among them.
  Word(Fields fields, Cursor from, Rows rows, unsigned most_bits, Texts texts,
       const Workers& workers = {});
  Word(const Word&) = delete;
  Word& operator=(const Word&) = delete;

  [[nodiscard]] unsigned bits() const { return bits_; }
  [[nodiscard]] bool has_text() const { return text_ != nullptr; }

  // Shifts each row's word up by `shift`, and adds it to the tag, which `rows` may be reading.
  void add_to(Rows rows, unsigned shift, uint64_t* tags) const;

  // Where rows with the same word go on. A word that ends in text may stop short of its end.
  [[nodiscard]] Cursor after_all() const { return next_; }
  [[nodiscard]] bool stops_in_text(uint64_t word) const {
    return text_ != nullptr && code_.goes_on(word);
  }
  [[nodiscard]] Cursor in_text(uint64_t word) const {
    return {next_.field - 1, depth_ + code_.bytes_passed(word)};
  }

 private:
  struct Number {
    const Field* field;
    uint64_t base;
    unsigned low;
    unsigned bits;
  };

  void take_text(const Column& column, Rows rows, unsigned most_bits);
  void add_to_block(Rows block, unsigned shift, uint64_t* tags) const;

  std::array<Number, 64> numbers_;
  size_t number_count_ = 0;
  unsigned bits_ = 0;
  Cursor next_;

  const Column* text_ = nullptr;
  size_t depth_ = 0;
  TextCode code_;
  Pivot pivot_;
  uint64_t pivot_spare_;
};

}  // namespace jitsort::table
