// A key's stable word is a signed integer of 32 or 64 bits that orders it as the stable operations
// do: both zeros share a word, and so do all NaNs. It is what ItemOps::load_stable_keys computes.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstring>
#include <type_traits>

#include "kernels/model/key_order.hpp"

namespace jitsort {

// `keys` need no alignment.
template <class S, class Word>
void encode_stable_words(const std::byte* keys, size_t stride, size_t n, OrdinalMap map,
                         Word* words) {
  using Key = typename S::Key;
  const S shape(map);
  const auto first_nan = static_cast<Key>(2 * map.bias);
  const auto encode = [&](size_t step) {
    for (size_t i = 0; i < n; ++i) {
      typename S::Rec item{};
      std::memcpy(&item.key, keys + i * step, sizeof(Key));
      if constexpr (S::kFloating) item.key &= -Key{item.key != sign_bit(sizeof(Key))};
      const Key position =
          S::kFloating ? std::min(shape.ordinal_of(item), first_nan) : shape.ordinal_of(item);
      words[i] = static_cast<Word>(position ^ sign_bit(sizeof(Word)));
    }
  };
  // A constant step lets the compiler use vectors.
  stride == sizeof(Key) ? encode(sizeof(Key)) : encode(stride);
}

}  // namespace jitsort
