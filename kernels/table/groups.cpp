// The distinct rows of a table.
#include "kernels/table/key.hpp"
#include "kernels/table/table.hpp"
#include "kernels/table/whole_sort.hpp"

namespace jitsort::table {
namespace {

// A larger table of all possible keys would outgrow the caches.
constexpr unsigned kMostTabledBits = 21;

template <class Index>
struct Outputs {
  explicit Outputs(const Groups& groups)
      : first_rows(static_cast<Index*>(groups.first_rows.data)),
        sizes(static_cast<Index*>(groups.sizes.data)),
        of_rows(static_cast<Index*>(groups.of_rows.data)) {}

  Index* first_rows;
  Index* sizes;
  Index* of_rows;
};

// The word is the whole key, and so short that each value can have a cell. Nothing is sorted.
template <class Index>
size_t group_by_counting(const Word& word, size_t rows, Outputs<Index> out) {
  struct Cell {
    uint32_t size;  // and later the group's number
    uint32_t first_row;
  };
  const size_t cell_count = size_t{1} << word.bits();
  const HeapScratch memory(cell_count * sizeof(Cell));
  auto* const cells = reinterpret_cast<Cell*>(memory.data());
  std::fill_n(cells, cell_count, Cell{0, UINT32_MAX});
  for_each_word(word, rows, [=](size_t row, uint64_t key) {
    cells[key] = {cells[key].size + 1, std::min(cells[key].first_row, static_cast<uint32_t>(row))};
    if (out.of_rows != nullptr) out.of_rows[row] = static_cast<Index>(key);
  });
  size_t count = 0;
  for (size_t key = 0; key < cell_count && count < rows; ++key) {
    const Cell cell = cells[key];
    if (out.first_rows != nullptr) out.first_rows[count] = cell.first_row;
    if (out.sizes != nullptr) out.sizes[count] = cell.size;
    cells[key].size = static_cast<uint32_t>(count);
    count += cell.size != 0 ? 1 : 0;
  }
  for (size_t row = 0; out.of_rows != nullptr && row < rows; ++row)
    out.of_rows[row] = cells[out.of_rows[row]].size;
  return count;
}

// The tags may lie in `first_rows`.
template <class Index>
size_t group_sorted(const Placement& sorted, size_t rows, Outputs<Index> out) {
  const uint64_t row_mask = sorted.row_mask();
  const uint64_t* const tags = sorted.tags;
  const uint8_t* const ties = sorted.ties;
  if (out.of_rows != nullptr) {
    constexpr size_t kLead = 32;  // of the prefetches
    for (size_t place = 0, group = 0; place < rows; ++place) {
      __builtin_prefetch(out.of_rows + (tags[std::min(place + kLead, rows - 1)] & row_mask), 1);
      group += 1 - ties[place];
      out.of_rows[tags[place] & row_mask] = static_cast<Index>(group - 1);
    }
  }
  size_t count = 0;
  size_t last_start = 0;
  FlagList<kBlockRows> starts;
  Rows::from(0, rows).for_each_block([&](size_t first, Rows block) {
    for (size_t i = 0; i < block.count; ++i) starts.flags[i] = ties[first + i] ^ 1;
    for (const size_t i : starts.list(block.count)) {
      const size_t start = first + i;
      if (out.first_rows != nullptr)
        out.first_rows[count] = static_cast<Index>(tags[start] & row_mask);
      if (out.sizes != nullptr && count != 0)
        out.sizes[count - 1] = static_cast<Index>(start - last_start);
      last_start = start;
      ++count;
    }
  });
  if (out.sizes != nullptr) out.sizes[count - 1] = static_cast<Index>(rows - last_start);
  return count;
}

template <class Index>
size_t find_groups_as(const Table& table, Outputs<Index> out) {
  std::vector<Field> fields = fields_of(table.columns, table.finder);
  narrow_leading_fields(fields, table);
  const Word word = first_word_of(table, fields);
  if (word.after_all().field == fields.size() && word.bits() <= kMostTabledBits &&
      size_t{1} << word.bits() <= 2 * table.rows && table.rows <= UINT32_MAX && !word.has_text())
    return group_by_counting(word, table.rows, out);

  uint64_t* tags = nullptr;
  if constexpr (std::is_same_v<Index, uint64_t>) tags = out.first_rows;
  WholeSort whole(table, fields, tags, true);
  whole.sort(word);
  return group_sorted(whole.placement(), table.rows, out);
}

}  // namespace

size_t find_groups(const Table& table, const Groups& groups) {
  return groups.first_rows.is_wide ? find_groups_as(table, Outputs<uint64_t>(groups))
                                   : find_groups_as(table, Outputs<uint32_t>(groups));
}

}  // namespace jitsort::table
