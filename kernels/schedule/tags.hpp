// The vector passes of tagged sort, and of argsort.
#pragma once

#include <cstddef>
#include <cstdint>

#include "kernels/schedule/row_ops.hpp"

namespace jitsort {

// The context of both passes. Words are canonical.
struct TagJob {
  void* copy;
  uint32_t* tags;
  int64_t first_word;  // results of the range pass...
  int64_t last_word;
  uint64_t minus_first;  // ...and what the driver makes of them for the tag pass
  uint64_t shift;
  uint64_t prefix_masks;  // the bits of a tag that come from the key, in both halves
  uint64_t index_masks;

  void prepare(unsigned leading_zeros, uint32_t index_mask) {
    minus_first = -static_cast<uint64_t>(first_word);
    shift = leading_zeros;
    index_masks = uint64_t{index_mask} * 0x100000001;
    prefix_masks = ~index_masks;
  }
};

// Copies n >= lanes items from `data`, and finds their extreme keys.
void schedule_key_range(RowOps& rows);

// As schedule_key_range for plain keys, but the copy is of their stable words.
void schedule_stable_keys(RowOps& rows);

// Writes n vectors of tags for the items at `data`: the top of (word - first) << shift, and the
// item's index.
void schedule_make_tags(RowOps& rows);

}  // namespace jitsort
