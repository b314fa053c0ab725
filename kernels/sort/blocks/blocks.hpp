// The block merge: a bitonic sort of more vectors than there are registers. It encodes the array
// into scratch memory on the stack, sorts blocks of vectors in registers, and merges them through
// the first-level cache. All item types of one width share the parts that work on scratch memory.
#pragma once

#include <algorithm>

#include "kernels/networks/bitonic.hpp"
#include "kernels/sort/merge/merger.hpp"
#include "kernels/sort/shortcuts/order_scan.hpp"

namespace jitsort {

struct Blocks {
  uint16_t block_vectors;

  static const Family kFamily;
};

// Copies n >= lanes items to the scratch memory, with padding after them.
struct Pack {
  uint16_t padding_vectors;

  using Job = void;  // the scratch memory
  static const Family kFamily;
};

// Copies them back.
struct Unpack {
  using Job = void;
  static const Family kFamily;
};

// Compares n vectors from `data` down, mirrored, with n vectors from the job up. The latter stay
// mirrored, which the cleaning that follows does not mind.
struct Flip {
  using Job = void;
  static const Family kFamily;
};

// Compares n vectors from `data` up with n vectors from the job up.
struct Halve {
  using Job = void;
  static const Family kFamily;
};

// These two work on the vectors at `data`, and have no job.
struct SortBlock {
  uint16_t vectors;

  using Job = void;
  static const Family kFamily;
};
struct CleanBlock : SortBlock {
  static const Family kFamily;
};

// The vectors are padded to whole quarters of a block, which keeps the parts few.
inline constexpr unsigned kBlockQuarters = 4;

namespace blocks_part {
inline constexpr Part<OrderScan> kScan{0};
inline constexpr Part<Pack> kPack{1};
inline constexpr Part<Unpack> kUnpack{2};
inline constexpr Part<Merge> kMerge{3};
inline constexpr Part<Flip> kFlip{4};
inline constexpr Part<Halve> kHalve{5};
constexpr Part<SortBlock> sort_block(unsigned quarters) {
  return {kHalve.index + 2 * quarters - 1};
}
constexpr Part<CleanBlock> clean_block(unsigned quarters) {
  return {sort_block(quarters).index + 1};
}
inline constexpr size_t kCount = clean_block(kBlockQuarters).index + 1;
}  // namespace blocks_part

// Half of the smallest first-level cache.
inline constexpr size_t kMaxBlocksBytes = 16384;
constexpr size_t max_blocks_items(Item item) { return kMaxBlocksBytes / layout_of(item).bytes; }

// The vectors of items that stay in registers together at this level.
constexpr uint16_t vectors_in_registers(Item item, Isa level) {
  constexpr unsigned kMostVectors = 16;  // the rest of 32 registers hold temporaries
  return std::min(kMostVectors, traits_of(level).vector_registers / words_of(item));
}

inline const char* refuse_unless_canonical(const KernelSpec& spec) {
  return spec.item == canonical_item(spec.item) && spec.direction == Direction::ascending
             ? nullptr
             : "scratch memory holds i16, i32, i64 or kvi64, ascending";
}

Entry blocks_entry(Item item);

void schedule_scratch_block(ItemOps& item_ops, const BitonicPlan& plan, unsigned filled_vectors);
void schedule_pack(ItemOps& item_ops, unsigned padding_vectors);
void schedule_unpack(ItemOps& item_ops);
void schedule_flip(ItemOps& item_ops);
void schedule_halve(ItemOps& item_ops);

}  // namespace jitsort
