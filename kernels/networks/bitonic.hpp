// Bitonic networks shaped for rows of vector lanes. Wire w ends in lane w % lanes of row w / lanes.
#pragma once

#include <vector>

#include "kernels/networks/network.hpp"

namespace jitsort {

// One step on the wires of rows [first_row, first_row + rows).
struct BitonicStage {
  enum class Kind {
    // The rows are fresh, so row r may be said to hold the wires r, r + rows, r + 2 * rows...
    // Sorting each lane's column then takes no shuffle. Only `filled_rows` rows hold items.
    sort_columns,
    // Compares each wire w, counted from the first, with w ^ distance, if that wire exists.
    compare,
    // Compares nothing: brings each wire to its own row.
    gather_rows,
  };
  Kind kind;
  unsigned first_row;
  unsigned rows;
  unsigned filled_rows = 0;
  unsigned distance = 0;
};

struct BitonicPlan {
  unsigned lanes;
  unsigned rows;
  std::vector<BitonicStage> stages;
};

// Sorts one block for each binary digit of `rows`, and merges them. The last rows - filled_rows
// rows are padding, and must be fewer than the smallest block has.
BitonicPlan plan_bitonic_sort(unsigned lanes, unsigned filled_rows, unsigned rows);

// Sorts a sequence that is bitonic once padded at its end to a power of two.
BitonicPlan plan_bitonic_clean(unsigned lanes, unsigned rows);

// The row counts that are worth a kernel: each further binary digit would cost a merge, which is
// dearer than some rows of padding.
inline constexpr std::array<unsigned, 13> kUsefulRowCounts{1,  2,  3,  4,  5,  6, 8,
                                                           10, 12, 16, 20, 24, 32};

// The number of rows, from filled_rows <= 32 up, that sorts fastest.
unsigned cheapest_row_count(unsigned filled_rows);

Network network_of(const BitonicPlan& plan);

}  // namespace jitsort
