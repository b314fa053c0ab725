// A record's fields as 64-bit words, which compare one after another as NumPy compares the fields.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace jitsort::python {

// Laid out as a row of the table that _records.py makes.
struct Field {
  int64_t offset;
  int64_t bytes;
  int64_t kind;  // NumPy's letter: b, u, i, f, c, m or M; or E for bfloat16
  int64_t is_swapped;
};

// Some items of a row: those that `indices` lists, or if that is null the first ones.
struct Picked {
  const std::byte* row;
  const int64_t* indices;
  size_t count;
};

class PackedKey {
 public:
  // NaN and NaT go last within their field, in both directions.
  PackedKey(std::span<const Field> fields, size_t record_bytes, bool descending);

  [[nodiscard]] size_t words() const { return word_starts_.size() - 1; }
  [[nodiscard]] size_t record_bytes() const { return record_bytes_; }

  void pack(size_t word, Picked records, uint64_t* out) const;

 private:
  // A complex128 takes two parts, and any other field one. No part spans two words.
  struct Part {
    Field field;
    unsigned bits;
    bool is_second;
  };

  void rank(const Part& part, Picked records, uint64_t* ranks) const;
  void rank_number(const Field& field, Picked records, uint64_t* ranks) const;

  std::vector<Part> parts_;
  std::vector<size_t> word_starts_;  // among the parts
  size_t record_bytes_;
  bool descending_;
};

}  // namespace jitsort::python
