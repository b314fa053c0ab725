// The loops that fill an order array.
#pragma once

#include "kernels/model/indices.hpp"
#include "kernels/sort/tagged/tags.hpp"

namespace jitsort {

// Writes the indices from `first` up to `end`, and returns where they end.
template <class Index>
[[gnu::noinline]] Index* count_up(Index* out, size_t first, size_t end) {
  auto index = static_cast<Index>(first);
#pragma GCC unroll 4
  for (size_t i = 0; i < end - first; ++i) out[i] = index++;
  return out + (end - first);
}

template <class Index>
void count_down(Index* out, size_t n) {
  auto index = static_cast<Index>(n);
#pragma GCC unroll 4
  for (size_t i = 0; i < n; ++i) out[i] = --index;
}

// The tags may lie in the order array, if they are as wide as its indices.
template <class Tag>
void write_indices_of(const Tag* tags, size_t n, TagFormat<Tag> format, Indices order) {
  order.visit([=]<class Index>(Index* indices) {
#pragma GCC unroll 2
    for (size_t i = 0; i < n; ++i) indices[i] = static_cast<Index>(format.index_of(tags[i]));
  });
}

}  // namespace jitsort
