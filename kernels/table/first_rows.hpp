// The first rows of a table's order, in memory that does not grow with the table.
#pragma once

#include "kernels/table/field.hpp"
#include "kernels/table/table.hpp"

namespace jitsort::table {

// Otherwise sorting all rows is about as fast.
constexpr bool is_worth_streaming(size_t rows, size_t limit) { return rows / 8 > limit; }

// Returns false if the first rows have very long strings. Then, and if it throws std::bad_alloc, it
// has written nothing.
[[nodiscard]] bool stream_first_rows(const Table& table, Fields fields, size_t limit,
                                     Indices order);

}  // namespace jitsort::table
