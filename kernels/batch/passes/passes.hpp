// A network for columns of any length up to kMostLaneRows, with one column a lane. The columns are
// encoded into scratch memory, and take the passes with which tall sort orders its own columns.
// So one small set of parts serves every length, every run of ranks, and all types of one width.
#pragma once

#include "kernels/batch/lanes/lane_families.hpp"
#include "kernels/sort/tall/tall.hpp"

namespace jitsort {

struct ColumnPasses {
  static const Family kFamily;
};

// Moves n vectors of columns between the caller's rows and scratch memory, where each vector of
// columns is a matrix of its own.
struct ColumnWordsJob {
  std::byte* words;  // the first matrix's first row to move
  size_t matrix_bytes;
  size_t rows;
  ptrdiff_t row_bytes;  // of the caller's
  ptrdiff_t prefetch_bytes;
  uint64_t flip;  // word = (flip_negative(key) ^ flip) + bias
  uint64_t bias;
  uint64_t last_number;  // the word after which the NaNs come
  void* nan_counts;      // for floats, a word for each column
};
struct EncodeColumns {
  using Job = const ColumnWordsJob;
  static const Family kFamily;
};
struct DecodeColumns {
  using Job = const ColumnWordsJob;
  static const Family kFamily;
};

void schedule_encode_columns(ItemOps& item_ops, bool are_floats);
void schedule_decode_columns(ItemOps& item_ops, bool are_floats);

namespace passes_part {
inline constexpr Part<EncodeColumns> kEncode{tall_part::kCount};
inline constexpr Part<DecodeColumns> kDecode{kEncode.index + 1};
constexpr Part<SortGroups> sort_short_group(unsigned choice) {
  return {kDecode.index + 1 + choice};
}
inline constexpr size_t kCount = sort_short_group(kShortGroupRows.size()).index;
}  // namespace passes_part

// The matrix that holds columns of n items.
struct PassesShape {
  TallShape tall;
  size_t group_rows = tall.group_rows();
  Part<SortGroups> sorter = tall_part::sort_groups(tall.group_choice);

  explicit PassesShape(size_t n) : tall(n, 0) {
    const auto* const fit = std::ranges::lower_bound(kShortGroupRows, n);
    if (fit == kShortGroupRows.end()) return;
    group_rows = *fit;
    sorter = passes_part::sort_short_group(static_cast<unsigned>(fit - kShortGroupRows.begin()));
  }

  [[nodiscard]] size_t rows() const { return group_rows << tall.layers; }
};

// The matrices lie on the stack, so the longest columns go without the widest vectors.
inline constexpr size_t kMostMatrixBytes = size_t{16} << 10;

template <class Kind>
KernelSpec passes_for(const Slot& slot, Isa level) {
  const size_t most_bits = 8 * kMostMatrixBytes / std::bit_ceil(slot.sizes.max);
  return spec_of(slot, level, std::min<size_t>(widest_bits(level), most_bits), Kind{});
}

// For n >= lanes columns. The job's kernel has the parts of passes_parts.
void select_by_passes(const std::byte* data, size_t columns, const ColumnRanksJob& job);

const char* refuse_passes(const KernelSpec& spec);
Parts passes_parts(const KernelSpec& spec);

// One network where the columns are short enough, and otherwise passes where there can be any.
template <class Lanes, class Passes, class OneByOne>
KernelSpec estimate_for_columns(const Slot& slot, Isa level) {
  if (slot.sizes.max <= kMaxLaneItems) return estimate_lanes_or<Lanes, OneByOne>(slot, level);
  const KernelSpec passes = passes_for<Passes>(slot, level);
  return refusal(passes) == nullptr ? passes : spec_of(slot, Isa::portable, OneByOne{});
}

}  // namespace jitsort
