// Encodes keys of any layout a block at a time, in the first-level cache, with the vector passes of
// an argsort kernel.
#pragma once

#include <utility>

#include "kernels/stable/argsort_by_tags/word_passes.hpp"
#include "kernels/stable/ordering.hpp"

namespace jitsort {

// Calls visit(passes, index of the block's first key, size) for as long as it returns true. For
// 128-bit words, the passes offer only the words.
template <class Word, class Visit>
void for_each_word_block(const Orderer& orderer, const std::byte* keys, size_t first, size_t end,
                         Visit visit) {
  constexpr size_t kKeysPerBlock = 256;
  alignas(64) std::array<Word, kKeysPerBlock + kTagSlack> words;
  const KeyLayout& layout = orderer.layout;
  // Any kernel for so many keys has the passes, and borrowing them is no reason to tune it.
  WordPasses<Word> passes(*orderer.source.kernel<Argsort>(kMostUndealtTags + 1, 0), words.data());
  for (; first < end; first += kKeysPerBlock) {
    const size_t size = std::min(kKeysPerBlock, end - first);
    const std::byte* const block = keys + first * layout.stride;
    if (!layout.is_direct || !passes.try_to_encode(block, size)) {
      encode_keys(layout, block, size, words.data());
      if (sizeof(Word) <= sizeof(uint64_t) &&
          (layout.is_direct || !passes.try_to_encode(words.data(), size)))
        passes.find_range(size);
    }
    if (!visit(std::as_const(passes), first, size)) return;
  }
}

}  // namespace jitsort
