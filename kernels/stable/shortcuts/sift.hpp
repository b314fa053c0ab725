#pragma once

#include <cstddef>

namespace jitsort {

// Writes the indices that `is_first` holds for, and then the others backwards. Returns how many
// come first.
template <class Index, class IsFirst>
[[gnu::noinline]] size_t sift(size_t n, Index* indices, IsFirst is_first) {
  size_t front = 0;
#pragma GCC unroll 4
  for (size_t i = 0; i < n; ++i) {
    const size_t goes_first = is_first(i) ? 1 : 0;
    indices[front] = indices[n - 1 - i + front] = static_cast<Index>(i);
    front += goes_first;
  }
  return front;
}

}  // namespace jitsort
