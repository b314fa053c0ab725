// Copies a box of items between two arrays that lay it out differently.
#pragma once

#include <array>
#include <cstddef>

namespace jitsort {

// The strides count items.
struct BoxSide {
  size_t count = 1;
  ptrdiff_t from = 0;
  ptrdiff_t to = 0;
};
using Box = std::array<BoxSide, 3>;

constexpr Box reversed_copy(Box box) {
  for (BoxSide& side : box) side = {side.count, side.to, side.from};
  return box;
}

// The two do not overlap. Items have 1, 2, 4, 8 or 16 bytes, and need no alignment.
void copy_box(const void* from, void* to, Box box, size_t item_bytes);

// The same for a matrix of known items. A few are copied sooner than copy_box could choose how.
template <class Item>
void copy_plane(const Item* from, Item* to, BoxSide inner, BoxSide outer) {
  constexpr size_t kMostInline = 256;
  if (inner.count * outer.count > kMostInline)
    return copy_box(from, to, {inner, outer}, sizeof(Item));
  for (ptrdiff_t o = 0; o < ptrdiff_t(outer.count); ++o) {
    for (ptrdiff_t i = 0; i < ptrdiff_t(inner.count); ++i)
      to[o * outer.to + i * inner.to] = from[o * outer.from + i * inner.from];
  }
}

}  // namespace jitsort
