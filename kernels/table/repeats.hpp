// A column with few distinct values is read once, in order, and each value gets a number. Sorting
// the distinct values then turns the column into a few bits, however long they are.
#pragma once

#include "kernels/table/field.hpp"

namespace jitsort::table {

struct Repeats {
  HeapScratch codes;           // a uint32_t for each row
  std::vector<uint64_t> rows;  // for each code, a row that has it
};

// Gives up if too many values differ, mostly after a few rows. Throws std::bad_alloc.
std::optional<Repeats> find_repeats(const Field& field);

}  // namespace jitsort::table
