// The block merge: a bitonic sort of more rows than there are registers. It encodes the array into
// scratch memory on the stack, sorts blocks of `rows` rows in registers, and merges them through
// the first-level cache. All item types of one width share the parts that work on scratch memory.
#pragma once

#include "kernels/kernel.hpp"

namespace jitsort {

enum BlocksPart : unsigned { kScan, kPack, kUnpack, kFlip, kHalve, kFirstBlockPart };

// The rows are padded to whole quarters of a block, which keeps the parts few.
inline constexpr unsigned kBlockQuarters = 4;
constexpr unsigned sort_block_part(size_t quarters) { return kFirstBlockPart + 2 * (quarters - 1); }
constexpr unsigned clean_block_part(size_t quarters) { return sort_block_part(quarters) + 1; }

inline constexpr size_t kMaxBlocksBytes = 16384;
constexpr size_t max_blocks_items(Item item) { return kMaxBlocksBytes / layout_of(item).bytes; }

Entry blocks_entry(Item item);

}  // namespace jitsort
