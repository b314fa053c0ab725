// From a table's columns to the fields of its key.
#pragma once

#include "kernels/table/field.hpp"
#include "kernels/table/table.hpp"

namespace jitsort::table {

// A column with nulls gets a field of one bit before its own, and a dictionary is ranked. There is
// at least one row. These two throw std::bad_alloc.
std::vector<Field> fields_of(std::span<const Column> columns, const KernelFinder& finder);

// For the fields that the first word will hold: finds their spans, and replaces values
// that repeat by their ranks. Later fields are read only where rows tie.
void narrow_leading_fields(std::span<Field> fields, const Table& table);

}  // namespace jitsort::table
