// The vector passes of tagged sort, and of argsort.
#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>

#include "kernels/codegen/generate.hpp"

namespace jitsort {

// The job of every pass here. Words are canonical.
struct TagJob {
  void* copy;
  uint32_t* tags;
  int64_t first_word = 0;  // results of the range pass...
  int64_t last_word = 0;
  uint64_t minus_first = 0;  // ...and what the driver makes of them for the tag pass
  uint64_t shift = 0;
  uint64_t prefix_masks = 0;  // the bits of a tag that come from the key, in both halves
  uint64_t index_masks = 0;
};

// Copies n >= lanes items from `data`, and finds their extreme keys.
struct KeyRange {
  using Job = TagJob;
  static const Family kFamily;
};

// Writes n vectors of 32-bit tags for the items at `data`: the top of (word - first) << shift, and
// the item's index.
struct MakeTags {
  using Job = TagJob;
  static const Family kFamily;
};

// Tags n items, whose words lie within `range_bits` of the job's first. It takes whole vectors, and
// so may read and write up to kTagSlack more.
inline constexpr size_t kTagSlack = 16;
inline void write_tags(KernelOf<MakeTags> tagger, const void* items, size_t n, unsigned word_bytes,
                       unsigned range_bits, uint32_t index_mask, TagJob& job) {
  job.minus_first = -static_cast<uint64_t>(job.first_word);
  job.shift = 8 * word_bytes - range_bits;
  job.index_masks = uint64_t{index_mask} * 0x100000001;
  job.prefix_masks = ~job.index_masks;
  const int step_bits = std::countr_zero(tagger->lanes) + (word_bytes == 8 ? 1 : 0);
  tagger.run(items, ((n - 1) >> step_bits) + 1, &job);
}

// As KeyRange for plain keys, but the copy is of their stable words.
void schedule_stable_keys(ItemOps& item_ops);

}  // namespace jitsort
