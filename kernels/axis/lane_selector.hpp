// Runs the kernels of select-columns on tiles, with one line a lane. Lines that are not columns
// are first copied into columns, in the first-level cache.
#pragma once

#include "kernels/axis/lines.hpp"
#include "kernels/axis/select_columns.hpp"

namespace jitsort {

class LaneSelector {
 public:
  static bool takes(const ItemLayout& type, const Lines& lines);

  // No call asks for more than `most_ranks` ranks.
  LaneSelector(const ItemLayout& type, const void* data, const Lines& lines, size_t most_ranks,
               const KernelSource& source);

  [[nodiscard]] size_t most_lines() const { return most_lines_; }
  [[nodiscard]] size_t scratch_bytes() const { return scratch_bytes_; }

  // In the scratch memory, and without gaps.
  struct Result {
    const std::byte* items;       // a row for each rank, and a column for each line
    const std::byte* nan_counts;  // as for ColumnRanksJob
  };
  Result select(const LineTile& tile, Ranks ranks, std::byte* scratch) const;

  // The same into the call's output.
  void select_to(void* out, const LineTile& tile, Ranks ranks, std::byte* scratch) const;

 private:
  // Where the kernel writes the ranks of each matrix of a tile; in items.
  struct Target {
    std::byte* items;
    ptrdiff_t rank_step;
    ptrdiff_t matrix_step;
  };

  void run(const LineTile& tile, Ranks ranks, Target target, std::byte* scratch) const;

  const ItemLayout& type_;
  const ItemLayout& lane_type_;  // wider, for 8-bit keys
  const std::byte* data_;
  const KernelSource& source_;
  bool reads_in_place_;
  size_t most_lines_;
  // Offsets in the scratch memory, which starts with the counts.
  size_t results_;
  size_t columns_;
  size_t scratch_bytes_;
};

}  // namespace jitsort
