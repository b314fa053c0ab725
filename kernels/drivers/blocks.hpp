// The block merge: a bitonic sort of more rows than there are registers. It encodes the array into
// scratch memory on the stack, sorts blocks of `rows` rows in registers, and merges them through
// the first-level cache. All item types of one width share the parts that work on scratch memory.
#pragma once

#include "kernels/kernel.hpp"

namespace jitsort {

enum BlocksPart : unsigned { kPack, kUnpack, kFlip, kHalve, kFirstBlockPart };

constexpr unsigned sort_block_part(size_t rows) { return kFirstBlockPart + 2 * (rows - 1); }
constexpr unsigned clean_block_part(size_t rows) { return sort_block_part(rows) + 1; }

constexpr size_t max_blocks_items(Item item) { return 16384 / layout_of(item).bytes; }

Entry blocks_entry(Item item);

}  // namespace jitsort
