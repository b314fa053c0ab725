// The public item types. Those that have no kernels of their own borrow another's.
#pragma once

#include "kernels/item.hpp"

namespace jitsort {

enum class Form : uint8_t {
  native,
  widened,  // 8-bit keys, sorted as 16-bit ones
  split,    // 128-bit keys, sorted as pairs of their halves
};

struct ItemType : ItemLayout {
  Item served_by;
  Form form;

  [[nodiscard]] constexpr bool is_pair() const { return bytes > key_bytes; }
};

// In the order of the public jitsort_type.
inline constexpr auto kItemTypes = [] {
  std::array<ItemType, kItems.size() + 3> types{};
  size_t i = 0;
  for (; i < kItems.size(); ++i) types[i] = {kItems[i], Item(i), Form::native};
  types[i++] = {{"u8", KeyKind::unsigned_integer, 1, 1, 1}, Item::u16, Form::widened};
  types[i++] = {{"i8", KeyKind::signed_integer, 1, 1, 1}, Item::i16, Form::widened};
  types[i++] = {{"u128", KeyKind::unsigned_integer, 16, 16, 8}, Item::kv64, Form::split};
  return types;
}();

}  // namespace jitsort
