// Keys of C++ items, for programs that race jitsort against typed code.
#pragma once

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <jitsort/jitsort.hpp>
#include <span>

namespace jitsort::cli {

template <class T>
concept IsPair = requires(T item) {
  item.key;
};

template <class T>
constexpr auto& key_of(T& item) {
  if constexpr (IsPair<T>) {
    return item.key;
  } else {
    return item;
  }
}

struct KeyLess {
  template <class T>
  bool operator()(const T& a, const T& b) const {
    return key_of(a) < key_of(b);
  }
};

// Uniform over all integers, or over [-1, 1). Larger bits give a larger key.
template <class Key>
Key key_from_bits(uint64_t bits) {
  const auto centred = static_cast<int64_t>(bits ^ uint64_t{1} << 63);
  if constexpr (std::is_floating_point_v<Key>) {
    return static_cast<Key>(static_cast<double>(centred) * 0x1p-63);
  } else if constexpr (std::is_signed_v<Key>) {
    return static_cast<Key>(centred >> (64 - 8 * sizeof(Key)));
  } else {
    return static_cast<Key>(bits >> (64 - 8 * sizeof(Key)));
  }
}

}  // namespace jitsort::cli
