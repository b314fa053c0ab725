// The vector passes of tagged sort, on 64-bit words.
#pragma once

#include <cstddef>
#include <cstdint>

#include "kernels/schedule/rows.hpp"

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
};

// Copies n >= lanes items from `data`, and finds their extreme keys.
void schedule_key_range(RowOps& rows);

// Writes the tags of 2 * n rows at `data`: the top of (word - first) << shift, and the item's
// index.
void schedule_make_tags(RowOps& rows);

}  // namespace jitsort
