// The paper's four insertion sorts.
#pragma once

#include <algorithm>

#include "tests/bench/workload.hpp"

namespace jitsort::bench {

// The textbook form, with indices.
template <class T>
void insertion_def(T* items, size_t n) {
  for (size_t i = 1; i < n; ++i) {
    const T item = items[i];
    size_t hole = i;
    for (; hole > 0 && KeyLess{}(item, items[hole - 1]); --hole) items[hole] = items[hole - 1];
    items[hole] = item;
  }
}

// With pointers.
template <class T>
void insertion_pop(T* items, size_t n) {
  for (T* next = items + 1; next < items + n; ++next) {
    const T item = *next;
    T* hole = next;
    for (; hole != items && KeyLess{}(item, hole[-1]); --hole) *hole = hole[-1];
    *hole = item;
  }
}

// A new smallest item moves the rest as a block; any other needs no bounds check.
template <class T, bool kLibraryMove>
void insertion_unguarded(T* items, size_t n) {
  for (size_t i = 1; i < n; ++i) {
    const T item = items[i];
    size_t hole = i;
    if (!KeyLess{}(item, items[0])) {
      for (; KeyLess{}(item, items[hole - 1]); --hole) items[hole] = items[hole - 1];
    } else if (kLibraryMove) {
      std::move_backward(items, items + i, items + i + 1);
      hole = 0;
    } else {
      for (; hole > 0; --hole) items[hole] = items[hole - 1];
    }
    items[hole] = item;
  }
}

template <class T>
inline constexpr auto insertion_stl = insertion_unguarded<T, true>;
template <class T>
inline constexpr auto insertion_aif = insertion_unguarded<T, false>;

}  // namespace jitsort::bench
