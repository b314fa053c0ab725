#include "kernels/stable/index_writing.hpp"
#include "kernels/table/first_rows.hpp"
#include "kernels/table/key.hpp"
#include "kernels/table/table.hpp"
#include "kernels/table/whole_sort.hpp"

namespace jitsort::table {
namespace {

uint64_t* tags_within(Indices order) {
  return order.is_wide ? static_cast<uint64_t*>(order.data) : nullptr;
}

}  // namespace

void argsort(const Table& table, size_t limit, Indices order) {
  std::vector<Field> fields = fields_of(table.columns, table.finder);
  if (is_worth_streaming(table.rows, limit) && stream_first_rows(table, fields, limit, order))
    return;
  narrow_leading_fields(fields, table);
  WholeSort whole(table, fields, limit == table.rows ? tags_within(order) : nullptr);
  whole.sort(first_word_of(table, fields));
  const Placement& sorted = whole.placement();
  share_rows(limit, table.workers, [&](size_t first, size_t count) {
    write_indices_of(sorted.tags + first, count, {static_cast<int>(sorted.row_bits)},
                     order + first);
  });
}

void argsort_segments(const Table& table, size_t length, Indices order) {
  const std::vector<Field> fields = fields_of(table.columns, table.finder);
  WholeSort whole(table, fields, tags_within(order));
  whole.sort_segments(length);
  order.visit([&, tags = whole.placement().tags,
               row_mask = whole.placement().row_mask()]<class Index>(Index* indices) {
    for (size_t first = 0; first < table.rows; first += length) {
      for (size_t i = first; i < first + length; ++i)
        indices[i] = static_cast<Index>((tags[i] & row_mask) - first);
    }
  });
}

}  // namespace jitsort::table
