// Runs the kernels of select-columns or order-columns on tiles, with one line a lane. Lines that
// are not columns of the kernels' type are first copied into such, in the first-level cache.
#pragma once

#include "kernels/axis/lines.hpp"
#include "kernels/stable/key_layout.hpp"

namespace jitsort {

class LaneSelector {
 public:
  enum class Gives { items, indices };

  static bool takes_for_items(const ItemLayout& type, const Lines& lines);
  static bool takes_for_indices(const ItemLayout& type, const Lines& lines, Ranks ranks);

  // No call asks for more than `most_ranks` ranks.
  LaneSelector(const ItemLayout& type, Direction direction, const void* data, const Lines& lines,
               Gives gives, size_t most_ranks, const KernelFinder& finder);

  [[nodiscard]] size_t most_lines() const { return most_lines_; }
  [[nodiscard]] size_t scratch_bytes() const { return scratch_bytes_; }
  // Of an item or an index in a result.
  [[nodiscard]] size_t result_bytes() const {
    return gives_ == Gives::items ? layout_.stride : lane_bytes_;
  }

  // In the scratch memory, and without gaps.
  struct Result {
    const std::byte* ranks;       // a row for each rank, and a column for each line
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
  void copy_to_columns(const LineTile& tile, std::byte* columns) const;

  const KeyLayout layout_;
  const Gives gives_;
  const KernelSource source_;
  const std::byte* const data_;
  const size_t lane_bytes_;
  const bool converts_;
  const bool reads_in_place_;
  size_t most_lines_;
  // Offsets in the scratch memory, which starts with the counts.
  size_t results_;
  size_t columns_;
  size_t scratch_bytes_;
};

}  // namespace jitsort
