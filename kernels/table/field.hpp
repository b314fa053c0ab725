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

struct Field {
  // Its `validity` marks the rows that count as `filler`, or as empty text.
  Column column;
  uint64_t filler = 0;
  std::vector<uint32_t> ranks{};  // for codes, the ordinal of each
  HeapScratch own_codes{};
  std::optional<Span> span{};  // of the whole column, if it is known

  [[nodiscard]] bool is_text() const { return column.is_text(); }

  // These two are for a field that is not text.
  void read(Rows rows, uint64_t* ordinals) const;
  [[nodiscard]] Span span_of(Rows rows, const Workers& workers = {}) const;
};

using Fields = std::span<const Field>;

}  // namespace jitsort::table
