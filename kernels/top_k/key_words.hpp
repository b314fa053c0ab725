// Between items and the words that the passes read.
#pragma once

#include <array>
#include <cstddef>
#include <cstring>

#include "kernels/sort/sieve/key_coding.hpp"

namespace jitsort {

constexpr bool items_are_words(const ItemLayout& type) {
  return type.bytes == sieve_word_bytes(type);
}

// Calls visit.operator()<Key, item bytes>(). Constant sizes let the compiler use vectors.
template <class Bits, class Visit>
void visit_key_layout(const ItemLayout& type, Visit visit) {
  if constexpr (sizeof(Bits) == 4) {
    if (type.bytes == 1) return visit.template operator()<uint8_t, 1>();
    if (type.bytes == 2) return visit.template operator()<uint16_t, 2>();
    if (type.bytes == 8) return visit.template operator()<Bits, 8>();
  }
  if (type.is_pair()) return visit.template operator()<Bits, 16>();
  visit.template operator()<Bits, sizeof(Bits)>();
}

template <class Bits, class Key>
Bits word_of_key(const std::byte* item) {
  Key key;
  std::memcpy(&key, item, sizeof key);
  return static_cast<Bits>(key) << 8 * (sizeof(Bits) - sizeof(Key));
}

template <class Bits>
Bits word_of_item(const ItemLayout& type, const std::byte* item) {
  if (type.key_bytes == sizeof(Bits)) return word_of_key<Bits, Bits>(item);
  return type.key_bytes == 1 ? word_of_key<Bits, uint8_t>(item) : word_of_key<Bits, uint16_t>(item);
}

template <class Bits>
void write_words(const ItemLayout& type, const std::byte* __restrict items, size_t n,
                 bool is_backwards, Bits* __restrict words) {
  visit_key_layout<Bits>(type, [=]<class Key, size_t kBytes>() {
    // The compiler turns only whole words round with vectors.
    if (is_backwards && sizeof(Key) == sizeof(Bits)) {
      for (size_t i = 0; i < n; ++i)
        words[i] = word_of_key<Bits, Key>(items + (n - 1 - i) * kBytes);
      return;
    }
    for (size_t i = 0; i < n; ++i) words[i] = word_of_key<Bits, Key>(items + i * kBytes);
    if (is_backwards) std::reverse(words, words + n);
  });
}

// Turns n words into items, where they lie. The values of pairs are zero.
template <class Bits>
void words_to_items(const ItemLayout& type, std::byte* words, size_t n) {
  visit_key_layout<Bits>(type, [=]<class Key, size_t kBytes>() {
    for (size_t step = 0; step < n; ++step) {
      const size_t i = kBytes > sizeof(Bits) ? n - 1 - step : step;
      const Bits word = word_of_key<Bits, Bits>(words + i * sizeof(Bits));
      const std::array<Key, kBytes / sizeof(Key)> item{
          static_cast<Key>(word >> 8 * (sizeof(Bits) - sizeof(Key)))};
      std::memcpy(words + i * kBytes, &item, kBytes);
    }
  });
}

}  // namespace jitsort
