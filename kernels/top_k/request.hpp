#pragma once

#include <cstddef>
#include <cstdint>

#include "kernels/memory/scratch.hpp"
#include "kernels/top_k/key_words.hpp"

namespace jitsort {

// What a top-k keeps.
struct TopKRequest {
  const ItemLayout& type;
  Direction direction;
  size_t k;  // at least 1
  // With indices, keys order as in argsort and the lower index wins a tie. Without, as in sort.
  bool has_indices = true;
  // The last k in place of the first, last item first. Indices then count from a chunk's end.
  bool is_mirrored = false;
  // Longer chunks are taken in pieces. A small number saves scratch memory.
  size_t longest_chunk = SIZE_MAX;
  // Where chunks lie one after another, the items in all of them. It tells whether to prefetch.
  size_t adjacent_items = 0;

  // So that the winner of a tie is met first.
  [[nodiscard]] bool reads_backwards() const { return is_mirrored && has_indices; }
  // Whether the passes cannot read the keys where they lie.
  [[nodiscard]] bool copies_keys() const { return reads_backwards() || !items_are_words(type); }
};

}  // namespace jitsort
