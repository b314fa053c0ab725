// The C functions of tables.
#include "kernels/table/table.hpp"

#include "kernels/arrow/import.hpp"
#include "runtime/api/checks.hpp"
#include "runtime/dispatch/table_finder.hpp"

using namespace jitsort;

struct jitsort_table {
  void append(arrow::Imported more) {
    if (has_keys && more.rows != keys.rows) {
      throw BadArgument(
          concat("a column has ", more.rows, " rows, and those before it have ", keys.rows));
    }
    // Room first, so that a failure adds nothing.
    grow(keys.columns, more.columns.size());
    grow(keys.owned, more.owned.size());
    std::ranges::move(more.columns, std::back_inserter(keys.columns));
    std::ranges::move(more.owned, std::back_inserter(keys.owned));
    keys.rows = more.rows;
    has_keys = true;
  }

  static void grow(auto& list, size_t more) {
    if (list.size() + more > list.capacity()) list.reserve(2 * (list.size() + more));
  }

  arrow::Imported keys;
  bool has_keys = false;  // one whose rows all tie adds no column
};

namespace {

static_assert(sizeof(jitsort_slice) == sizeof(table::Slice));

table::ColumnOrder checked_column_order(jitsort_flags flags) {
  if (flags > (JITSORT_DESCENDING | JITSORT_NULLS_FIRST | JITSORT_NANS_FIRST)) {
    throw BadArgument(
        concat("unknown flags ", flags, "; use JITSORT_DESCENDING, _NULLS_FIRST and _NANS_FIRST"));
  }
  return {static_cast<Direction>(flags & JITSORT_DESCENDING), (flags & JITSORT_NULLS_FIRST) != 0,
          (flags & JITSORT_NANS_FIRST) != 0};
}

void check_slices(const table::Column& column) {
  for (size_t row = 0; row < column.rows; ++row) {
    const auto slice =
        load_unaligned<table::Slice>(column.data + static_cast<ptrdiff_t>(row) * column.stride);
    if ((slice.data != nullptr || slice.size == 0) && slice.size >> 57 == 0) continue;
    if (!column.validity || column.validity[row])
      check_items(slice.data, slice.size, 1, concat("string ", row).c_str());
  }
}

void take_rows_of_width(size_t width, const jitsort_column& given, table::Column& column) {
  column.width = width;
  column.stride = given.stride != 0 ? given.stride : static_cast<ptrdiff_t>(width);
  if (width != 0) check_items(given.data, given.rows, width, "the column's data");
  const auto step = static_cast<size_t>(given.stride);
  check_count(given.rows, given.stride < 0 ? -step : step, "the column's stride");
}

void take_strings(const jitsort_column& given, table::Column& column) {
  const Arrays strings = checked_segments(given.offsets, given.type, given.rows, given.size);
  column.offsets = strings.offsets();
  check_items(given.data, strings.items(), 1, "the column's data");
}

arrow::Imported checked_column(const jitsort_column& given) {
  if (given.rows > table::kMostRows)
    throw BadArgument(concat("a column has ", given.rows, " rows, and at most 2^40 are allowed"));
  table::Column column{{},
                       given.rows,
                       checked_column_order(given.flags),
                       {given.validity, given.first_bit},
                       static_cast<const std::byte*>(given.data)};
  size_t words = 1;
  switch (given.layout) {
    case JITSORT_LAYOUT_NUMBERS: {
      const ItemLayout& type = checked_type(given.type);
      if (type.is_pair())
        throw BadArgument(concat("a column cannot hold pairs, such as ", type.name));
      column.layout = table::Layout::numbers;
      column.type = type.id == Item::u128 ? Item::u64 : type.id;
      words = type.id == Item::u128 ? 2 : 1;
      take_rows_of_width(type.bytes, given, column);
      break;
    }
    case JITSORT_LAYOUT_BOOLS:
      column.layout = table::Layout::bools;
      take_rows_of_width(1, given, column);
      break;
    case JITSORT_LAYOUT_BITS:
      column.layout = table::Layout::bits;
      check_items(given.data, given.rows, 1, "the column's data");
      column.bits = {static_cast<const uint8_t*>(given.data), given.first_bit};
      break;
    case JITSORT_LAYOUT_BYTES:
      column.layout = table::Layout::bytes;
      take_rows_of_width(given.size, given, column);
      break;
    case JITSORT_LAYOUT_STRINGS:
      column.layout = table::Layout::strings;
      take_strings(given, column);
      break;
    case JITSORT_LAYOUT_SLICES:
      column.layout = table::Layout::slices;
      take_rows_of_width(sizeof(jitsort_slice), given, column);
      check_slices(column);
      break;
    default: throw BadArgument(concat("unknown layout ", given.layout));
  }
  if (given.stride != 0 &&
      (given.layout == JITSORT_LAYOUT_BITS || given.layout == JITSORT_LAYOUT_STRINGS))
    throw BadArgument("bits, and strings with offsets, cannot have a stride");
  arrow::Imported result{given.rows, {}, {}};
  table::append_words_of(column, words, result.columns);
  return result;
}

std::vector<arrow::Key> checked_arrow_keys(const jitsort_arrow_key* keys, size_t count) {
  if (count == 0) throw BadArgument("there are no keys; name at least one");
  check_items(keys, count, sizeof *keys, "keys");
  std::vector<arrow::Key> result(count);
  for (size_t i = 0; i < count; ++i)
    result[i] = {keys[i].name, checked_column_order(keys[i].flags)};
  return result;
}

table::Table checked_table(const jitsort_table* given, const Workers& workers) {
  if (!checked_pointer(given, "table")->has_keys) throw BadArgument("the table has no columns");
  return {given->keys.columns, given->keys.rows, kTableFinder, workers};
}

// Room for `count` numbers below `bound`. The strings of slices and views are not looked for.
Indices checked_table_output(const table::Table& rows, void* data, size_t count, jitsort_type type,
                             size_t bound) {
  const Indices indices = checked_indices(data, count, type, bound, {nullptr, 0, ""});
  for (const table::Column& column : rows.columns) {
    if (rows.rows == 0) break;
    for (const std::span<const std::byte> memory : column.memory()) {
      check_apart({memory.data(), memory.size(), "a column"},
                  {data, count * indices.bytes(), "the index array"});
    }
  }
  return indices;
}

}  // namespace

jitsort_status jitsort_table_create(jitsort_table** table) {
  return guarded([&] {
    *checked_pointer(table, "table") = nullptr;
    *table = new jitsort_table;
  });
}

void jitsort_table_destroy(jitsort_table* table) { delete table; }

size_t jitsort_table_rows(const jitsort_table* table) {
  return table != nullptr ? table->keys.rows : 0;
}

jitsort_status jitsort_table_add(jitsort_table* table, const jitsort_column* column) {
  return guarded([&] {
    checked_pointer(table, "table")
        ->append(checked_column(checked_options(column, sizeof *column, "column")));
  });
}

jitsort_status jitsort_table_add_arrow(jitsort_table* table, const ArrowSchema* schema,
                                       const ArrowArray* array, const jitsort_arrow_key* keys,
                                       size_t key_count) {
  return guarded([&] {
    checked_pointer(table, "table")
        ->append(arrow::import_array(schema, array, checked_arrow_keys(keys, key_count)));
  });
}

jitsort_status jitsort_table_add_arrow_stream(jitsort_table* table, ArrowArrayStream* stream,
                                              const jitsort_arrow_key* keys, size_t key_count) {
  return guarded([&] {
    checked_pointer(table, "table")
        ->append(arrow::import_stream(stream, checked_arrow_keys(keys, key_count)));
  });
}

jitsort_status jitsort_table_argsort(const jitsort_table* table, size_t limit, void* order,
                                     jitsort_type index_type, const jitsort_threads* threads) {
  return guarded([&] {
    const Workers workers = checked_workers(threads);
    const table::Table rows = checked_table(table, workers);
    const size_t count = std::min(limit, rows.rows);
    const Indices indices = checked_table_output(rows, order, count, index_type, rows.rows);
    if (count != 0) table::argsort(rows, count, indices);
  });
}

jitsort_status jitsort_table_argsort_each(const jitsort_table* table, size_t length, void* order,
                                          jitsort_type index_type, const jitsort_threads* threads) {
  return guarded([&] {
    const Workers workers = checked_workers(threads);
    const table::Table rows = checked_table(table, workers);
    const Indices indices = checked_table_output(rows, order, rows.rows, index_type, length);
    if (rows.rows == 0) return;
    if (length == 0 || rows.rows % length != 0)
      throw BadArgument(concat("the ", rows.rows, " rows are no multiple of the length, ", length));
    length == rows.rows ? table::argsort(rows, length, indices)
                        : table::argsort_segments(rows, length, indices);
  });
}

jitsort_status jitsort_table_unique(const jitsort_table* table, void* first, void* inverse,
                                    void* counts, jitsort_type index_type, size_t* count,
                                    const jitsort_threads* threads) {
  return guarded([&] {
    const Workers workers = checked_workers(threads);
    const table::Table rows = checked_table(table, workers);
    checked_pointer(count, "count");
    const auto room_of = [&](void* data) { return data != nullptr ? rows.rows : 0; };
    // A count can be the number of rows itself.
    const auto output = [&](void* data) {
      return checked_table_output(rows, data, room_of(data), index_type, rows.rows + 1);
    };
    const table::Groups groups{output(first), output(counts), output(inverse)};
    const auto bytes = [&](void* data, const char* name) {
      return Bytes{data, room_of(data) * groups.sizes.bytes(), name};
    };
    check_apart(bytes(first, "first"), bytes(inverse, "inverse"));
    check_apart(bytes(first, "first"), bytes(counts, "counts"));
    check_apart(bytes(inverse, "inverse"), bytes(counts, "counts"));
    *count = rows.rows == 0 ? 0 : table::find_groups(rows, groups);
  });
}
