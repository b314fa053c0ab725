#pragma once

#include <cstddef>

#include "kernels/model/kernel_source.hpp"
#include "kernels/stable/argsort.hpp"
#include "kernels/stable/stable_words.hpp"

namespace jitsort {

// Keys that lie `stride` bytes apart.
struct KeyLayout {
  const ItemLayout& type;
  Direction direction;
  size_t stride;
  // Whether the kernels read the keys where they lie. Others are first encoded into scratch memory.
  bool is_direct;

  static KeyLayout of_array(const ItemLayout& type, Direction direction) {
    return {type, direction, type.bytes, has_argsort_kernels(type.id)};
  }

  // Of an array of stable words.
  static KeyLayout of_words(size_t word_bytes) {
    const Item item = word_bytes == 4 ? Item::i32 : word_bytes == 8 ? Item::i64 : Item::u128;
    return of_array(layout_of(item), Direction::ascending);
  }

  // Of what the kernels sort, which take a 128-bit key by halves.
  [[nodiscard]] size_t word_bytes() const { return type.key_bytes <= 4 ? 4 : 8; }

  // Whose kernels serve.
  [[nodiscard]] Problem problem() const {
    if (is_direct) return {&Argsort::kOperation, type.id, direction};
    return {&Argsort::kOperation, word_bytes() == 4 ? Item::i32 : Item::i64, Direction::ascending};
  }
  [[nodiscard]] KernelSource source(const KernelFinder& finder) const {
    return {finder, problem().item, problem().direction};
  }

  // Returns visit(reader), with the WordReader of these keys.
  template <class Visit>
  auto read_words(const std::byte* keys, Visit visit) const {
    const OrdinalMap map(type.served_by, direction);
    const auto with_key = [&]<class Key>() {
      return type.kind == KeyKind::floating ? visit(WordReader<Key, true>(keys, stride, map))
                                            : visit(WordReader<Key, false>(keys, stride, map));
    };
    switch (type.key_bytes) {
      case 1: return visit(WordReader<uint8_t, false>(keys, stride, map));
      case 2: return with_key.template operator()<uint16_t>();
      case 4: return with_key.template operator()<uint32_t>();
      case 8: return with_key.template operator()<uint64_t>();
      default: return visit(WordReader<WideWord, false>(keys, stride, map));
    }
  }
};

}  // namespace jitsort
