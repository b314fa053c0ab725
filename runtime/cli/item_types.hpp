// From a run-time Type to its C++ type, for programs that race jitsort against typed code.
#pragma once

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <jitsort/jitsort.hpp>
#include <span>

namespace jitsort::cli {

template <class... Items>
struct ItemList {
  // Calls visitor.operator()<T>(), and returns whether the list has that type.
  template <class Visitor>
  static bool visit(Type type, Visitor visitor) {
    return ((type == type_of<Items> && (visitor.template operator()<Items>(), true)) || ...);
  }
};

using AllItems = ItemList<uint16_t, int16_t, uint32_t, int32_t, uint64_t, int64_t, float, double,
                          Pair<uint32_t, uint32_t>, Pair<int32_t, uint32_t>, Pair<float, uint32_t>,
                          Pair<uint64_t, uint64_t>, Pair<int64_t, uint64_t>, Pair<double, uint64_t>,
                          Pair<uint32_t, uint64_t>, Pair<int32_t, uint64_t>, Pair<float, uint64_t>>;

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

// Does not depend on the order of the items.
template <class T>
uint64_t fingerprint(std::span<const T> items) {
  uint64_t sum = 0;
  for (const T& item : items) {
    uint64_t hash = 0;
    std::memcpy(&hash, &key_of(item), sizeof key_of(item));
    hash = (hash + 1) * 0x9e3779b97f4a7c15;
    if constexpr (IsPair<T>) hash += item.value;
    sum += (hash ^ hash >> 31) * (hash | 1);
  }
  return sum;
}

}  // namespace jitsort::cli
