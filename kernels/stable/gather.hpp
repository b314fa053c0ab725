#pragma once

#include <cstddef>
#include <cstring>

namespace jitsort {

// Item i of `to` becomes the item at address_of(i, item_bytes). Items need no alignment.
template <class AddressOf>
void gather(std::byte* to, size_t n, size_t item_bytes, AddressOf address_of) {
  // Two copies of a fixed size, which may overlap, spare a call of memcpy for each item.
  const auto in_pieces_of = [&]<size_t kBytes>() {
    if (item_bytes == kBytes) {
#pragma GCC unroll 4
      for (size_t i = 0; i < n; ++i) std::memcpy(to + i * kBytes, address_of(i, kBytes), kBytes);
      return;
    }
    for (size_t i = 0; i < n; ++i, to += item_bytes) {
      const std::byte* const from = address_of(i, item_bytes);
      std::memcpy(to, from, kBytes);
      std::memcpy(to + item_bytes - kBytes, from + item_bytes - kBytes, kBytes);
    }
  };
  if (item_bytes >= 64) {
    for (size_t i = 0; i < n; ++i)
      std::memcpy(to + i * item_bytes, address_of(i, item_bytes), item_bytes);
  } else if (item_bytes >= 16) {
    item_bytes >= 32 ? in_pieces_of.template operator()<32>()
                     : in_pieces_of.template operator()<16>();
  } else if (item_bytes >= 4) {
    item_bytes >= 8 ? in_pieces_of.template operator()<8>() : in_pieces_of.template operator()<4>();
  } else {
    item_bytes >= 2 ? in_pieces_of.template operator()<2>() : in_pieces_of.template operator()<1>();
  }
}

template <class Index>
void gather_by_index(std::byte* to, const std::byte* from, const Index* order, size_t n,
                     size_t item_bytes) {
  gather(to, n, item_bytes, [=](size_t i, size_t bytes) { return from + order[i] * bytes; });
}

}  // namespace jitsort
