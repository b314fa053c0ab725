// A row's key is a list of fields. Each is either an unsigned number or text, and none has nulls.
#pragma once

#include <optional>
#include <span>

#include "kernels/table/column.hpp"
#include "kernels/table/rows.hpp"

namespace jitsort::table {

// The bits in which some ordinals differ: `bits` of them, from bit `low` of ordinal - base.
struct Span {
  uint64_t base = 0;
  unsigned low = 0;
  unsigned bits = 0;
};

// The ordinals of a block of rows are these unaligned words, each with `flip` flipped. So 64-bit
// integers need no copy.
struct OrdinalsAt {
  const std::byte* words;
  uint64_t flip;

  uint64_t operator[](size_t i) const { return load_unaligned<uint64_t>(words + 8 * i) ^ flip; }
};
using Ordinals = std::array<uint64_t, kBlockRows>;

struct Field {
  // Its `validity` marks the rows that count as `filler`, or as empty text.
  Column column;
  uint64_t filler = 0;
  std::vector<uint32_t> ranks{};  // for codes, the ordinal of each
  HeapScratch own_codes{};
  std::optional<Span> span{};  // of the whole column, if it is known

  [[nodiscard]] bool is_text() const { return column.is_text(); }

  // These are for a field that is not text.
  [[nodiscard]] OrdinalsAt read(Rows block, Ordinals& room) const;
  [[nodiscard]] uint64_t ordinal_of(size_t row) const {
    Ordinals room;
    return read(Rows::from(row, 1), room)[0];
  }
  [[nodiscard]] Span span_of(Rows rows, const Workers& workers = {}) const;
};

using Fields = std::span<const Field>;

}  // namespace jitsort::table
