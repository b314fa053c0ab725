// Stable sorts of a table's rows by several columns. The columns have been checked, and each has
// `rows` rows. A call gets all its memory before it writes, and throws std::bad_alloc without it.
#pragma once

#include <span>

#include "kernels/model/indices.hpp"
#include "kernels/model/kernel_source.hpp"
#include "kernels/table/column.hpp"

namespace jitsort::table {

struct Table {
  std::span<const Column> columns;
  size_t rows;  // at least 1
  const KernelFinder& finder;
  const Workers& workers;
};

// Writes the first `limit` rows of the order; 1 <= limit <= rows.
void argsort(const Table& table, size_t limit, Indices order);

// Sorts each `length` rows on their own, and counts indices from their start.
void argsort_segments(const Table& table, size_t length, Indices order);

// Rows that tie in every column form a group, and groups are numbered in order. Each output has
// room for an entry for each row, or is null. All are equally wide.
struct Groups {
  Indices first_rows;
  Indices sizes;
  Indices of_rows;
};

// Returns how many there are.
size_t find_groups(const Table& table, const Groups& groups);

}  // namespace jitsort::table
