#include "kernels/table/key.hpp"

#include <numeric>

#include "kernels/table/refiner.hpp"
#include "kernels/table/repeats.hpp"

namespace jitsort::table {
namespace {

// Fewer bits are sorted sooner than hashed.
constexpr unsigned kFewestBitsToRank = 24;

// Gives `coded` the ranks of the rows of `values` in `tags`, which rise. Equal rows share a rank.
void rank_codes(Fields values, std::vector<uint64_t> tags, const KernelFinder& finder, Field& coded,
                const auto& code_of_row) {
  const size_t count = tags.size();
  std::vector<uint8_t> ties(count);
  const Placement placement{values, finder, tags.data(),
                            row_bits_for(count == 0 ? 0 : tags.back() + 1), ties.data()};
  if (count > 1) {
    const HeapScratch memory(Refiner::bytes_for(count, SIZE_MAX));
    ScratchCutter scratch(memory.data());
    Refiner(count, SIZE_MAX, scratch).sort({0, count}, placement);
  }
  coded.ranks.assign(std::max<size_t>(count, 1), 0);
  uint32_t rank = 0;
  for (size_t i = 1; i < count; ++i)
    coded.ranks[code_of_row(tags[i] & placement.row_mask())] = rank += 1 - ties[i];
  coded.span = Span{0, 0, static_cast<unsigned>(std::bit_width(rank))};
}

void rank_dictionary(const std::vector<Column>& dictionary, const KernelFinder& finder,
                     Field& coded) {
  std::vector<uint64_t> rows(dictionary[0].rows);
  std::iota(rows.begin(), rows.end(), 0);
  const std::vector<Field> values =
      rows.empty() ? std::vector<Field>() : fields_of(dictionary, finder);
  rank_codes(values, std::move(rows), finder, coded, std::identity{});
}

void rank_if_values_repeat(Field& field, const KernelFinder& finder) {
  std::optional<Repeats> repeats = find_repeats(field);
  if (!repeats) return;
  const auto* const codes = reinterpret_cast<const uint32_t*>(repeats->codes.data());
  Field coded{{Layout::codes, field.column.rows, {}, {}, repeats->codes.data(), sizeof *codes}};
  rank_codes({&field, 1}, std::move(repeats->rows), finder, coded,
             [codes](size_t row) { return codes[row]; });
  coded.own_codes = std::move(repeats->codes);
  field = std::move(coded);
}

Field null_flags_of(const Column& column) {
  const Direction direction =
      column.order.nulls_first ? Direction::ascending : Direction::descending;
  Field flags{{Layout::bits, column.rows, {direction}}};
  flags.column.bits = column.validity;
  flags.span = Span{0, 0, 1};
  return flags;
}

}  // namespace

std::vector<Field> fields_of(std::span<const Column> columns, const KernelFinder& finder) {
  std::vector<Field> fields;
  fields.reserve(2 * columns.size());
  for (const Column& column : columns) {
    const size_t first_valid = column.validity ? column.validity.find(true, column.rows) : 0;
    if (first_valid == column.rows) continue;
    const bool has_nulls =
        column.validity && column.validity.find(false, column.rows) != column.rows;
    if (has_nulls) fields.push_back(null_flags_of(column));
    Field& field = fields.emplace_back(Field{column});
    if (column.layout == Layout::codes) rank_dictionary(column.dictionary, finder, field);
    if (!has_nulls) {
      field.column.validity = {};
    } else if (!field.is_text()) {
      // A value of the column, so that nulls do not widen its span.
      field.filler = field.ordinal_of(first_valid);
    }
  }
  return fields;
}

void narrow_leading_fields(std::span<Field> fields, const Table& table) {
  const unsigned bits = 64 - row_bits_for(table.rows);
  unsigned used = 0;
  for (Field& field : fields) {
    if (!field.is_text()) field.span = field.span_of(Rows::from(0, table.rows), table.workers);
    if (!field.span || field.span->bits >= kFewestBitsToRank)
      rank_if_values_repeat(field, table.finder);
    if (!field.span || (used += field.span->bits) >= bits) return;
  }
}

}  // namespace jitsort::table
