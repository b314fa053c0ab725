// Tall sort: a bitonic sort of more vectors than there are registers, with few shuffles. It sees
// the keys as a tall matrix in scratch memory, whose rows are vectors. It sorts each column, which
// takes no shuffle, then merges neighbouring columns, and at last writes them out one after
// another.
//
// The rows are a power of two of groups. A merge makes one or two passes that compare rows of
// different groups, and one that finishes each group. All types of one width share those passes.
#pragma once

#include <array>

#include "kernels/sort/blocks/blocks.hpp"
#include "kernels/sort/sort.hpp"

namespace jitsort {

struct Tall {
  static const Family kFamily;
};

// The rows in a group. These pad by a fifth at most, and have small factors, which a merge needs.
inline constexpr std::array<uint16_t, 5> kGroupRows{9, 10, 12, 14, 16};
// A group that is never merged may also have these.
inline constexpr std::array<uint16_t, 3> kShortGroupRows{3, 5, 7};

// Sorts the columns of n groups, from the source to `data`. Both may be the same.
struct SortGroupsJob {
  const void* source;
  uint64_t flip;  // the bits that make a word of the source canonical
};
struct SortGroups {
  uint16_t rows;

  using Job = const SortGroupsJob;
  static const Family kFamily;
};

// Finishes a merge within each of the n groups at `data`, and has no job.
struct CleanGroups : SortGroups {
  using Job = const void;
  static const Family kFamily;
};

// A pass holds at most 16 rows in registers, and one that flips columns holds each row's mirror
// too.
inline constexpr unsigned kMostPassLayers = 4;
inline constexpr unsigned kMostColumnPassLayers = 3;
inline constexpr unsigned kMostColumnMerges = 4;

// A pass takes `rows` rows at a time, which lie a stride apart, until it has done n stretches of
// `rows` strides at `data`.
struct RowPassJob {
  size_t stride;  // in rows
};

// Continues a merge within each stretch.
struct HalveRows {
  uint16_t rows;

  using Job = const RowPassJob;
  static const Family kFamily;
};

// Starts the merge of each stretch's two halves.
struct FlipRows : HalveRows {
  static const Family kFamily;
};

// Starts the merges that make runs of so many columns. There is one stretch.
struct FlipColumns {
  uint16_t rows;
  uint16_t columns;

  using Job = const RowPassJob;
  static const Family kFamily;
};

// Decodes the columns of the n >= lanes rows at `data` into one array. It leaves garbage in the
// array's last vector. The array must reach to the end of this many columns.
constexpr unsigned full_columns(unsigned lanes) { return 3 * lanes / 4; }
struct UnpackColumnsJob {
  void* items;
  size_t last_vector;                                            // the index where that starts
  std::array<uint8_t, 1 << kMostColumnMerges> lane_of_column{};  // a result
};
struct UnpackColumns {
  using Job = UnpackColumnsJob;
  static const Family kFamily;
};

namespace tall_part {
inline constexpr Part<OrderScan> kScan{0};
inline constexpr Part<Pack> kPack{1};
inline constexpr Part<UnpackColumns> kUnpack{2};
inline constexpr Part<Merge> kMerge{3};
inline constexpr Part<Sort> kSortShort{kMerge.index + 1};
constexpr Part<SortGroups> sort_groups(unsigned choice) { return {kSortShort.index + 1 + choice}; }
constexpr Part<CleanGroups> clean_groups(unsigned choice) {
  return {sort_groups(kGroupRows.size()).index + choice};
}
constexpr Part<HalveRows> halve_rows(unsigned layers) {
  return {clean_groups(kGroupRows.size()).index + layers - 1};
}
constexpr Part<FlipRows> flip_rows(unsigned layers) {
  return {halve_rows(kMostPassLayers).index + layers};
}
constexpr Part<FlipColumns> flip_columns(unsigned merge, unsigned layers) {
  return {flip_rows(kMostPassLayers).index + merge * kMostColumnPassLayers + layers};
}
inline constexpr size_t kCount = flip_columns(kMostColumnMerges, 1).index;
}  // namespace tall_part

// The smallest matrix that holds so many vectors.
struct TallShape {
  unsigned group_choice = 0;  // in kGroupRows
  unsigned layers;            // there are 2^layers groups

  constexpr explicit TallShape(size_t vectors, unsigned least_layers = 1) : layers(least_layers) {
    while (size_t{kGroupRows.back()} << layers < vectors) ++layers;
    for (const size_t rows : kGroupRows) group_choice += rows << layers < vectors ? 1 : 0;
  }

  [[nodiscard]] constexpr size_t group_rows() const { return kGroupRows[group_choice]; }
  [[nodiscard]] constexpr size_t rows() const { return group_rows() << layers; }

  // Calls pass(part, parameters, n, stride) for each pass that follows the sort of the groups.
  template <class Pass>
  void for_each_pass(unsigned lanes, Pass pass) const {
    const SortGroups group{kGroupRows[group_choice]};
    const auto rows_for = [](unsigned its_layers) {
      return static_cast<uint16_t>(1U << its_layers);
    };
    const auto finish_merge = [&](unsigned layers_left) {
      while (layers_left != 0) {
        const unsigned now = std::min(layers_left, kMostPassLayers);
        pass(tall_part::halve_rows(now), HalveRows{rows_for(now)},
             size_t{1} << (layers - layers_left), group_rows() << (layers_left - now));
        layers_left -= now;
      }
      pass(tall_part::clean_groups(group_choice), CleanGroups{group}, size_t{1} << layers, 0);
    };
    // Where two passes are needed anyway, a short first one spills no registers.
    const auto first_layers = [](unsigned all, unsigned most) { return all <= most ? all : 2; };
    for (unsigned all = 1; all <= layers; ++all) {
      const unsigned now = first_layers(all, kMostPassLayers);
      pass(tall_part::flip_rows(now), FlipRows{{rows_for(now)}}, size_t{1} << (layers - all),
           group_rows() << (all - now));
      finish_merge(all - now);
    }
    for (unsigned merge = 0; 2U << merge <= lanes; ++merge) {
      const unsigned now = first_layers(layers, kMostColumnPassLayers);
      pass(tall_part::flip_columns(merge, now), FlipColumns{rows_for(now), rows_for(merge + 1)}, 1,
           group_rows() << (layers - now));
      finish_merge(layers - now);
    }
  }
};

// Up to here one network in registers is faster.
inline constexpr size_t kMostShortVectors = 16;

bool is_likely_to_beat_blocks(const KernelSpec& tall);

Entry tall_entry(Item item);

void schedule_groups(ItemOps& item_ops, const Network& network, bool has_source);
void schedule_row_pass(ItemOps& item_ops, unsigned rows, bool flips);
void schedule_flip_columns(ItemOps& item_ops, FlipColumns pass);
void schedule_unpack_columns(ItemOps& item_ops);

}  // namespace jitsort
