// 8-bit keys. Short arrays are widened, a tile at a time, and sorted as 16-bit keys; long ones are
// counted.
#pragma once

#include <algorithm>
#include <array>

#include "kernels/sort/counting.hpp"
#include "kernels/sort/sort.hpp"

namespace jitsort {

// Counting is faster from here: by half on an AMD Zen 1, where it would pay sooner too.
inline constexpr size_t kMostWidened = 1024;

// A widened copy of some rows, which lie back to back in it. Sign extension keeps the order of
// unsigned bytes too.
class Tile {
 public:
  static constexpr size_t kMostItems = 2048;

  Tile(const void* data, size_t rows, size_t columns, size_t stride)
      : rows_(rows), columns_(columns) {
    for_each_run(stride, [&](size_t byte, size_t word, size_t count) {
      std::copy_n(static_cast<const int8_t*>(data) + byte, count, &words_[word]);
    });
  }

  int16_t* words() { return words_.data(); }

  void store(void* data, size_t stride) const {
    for_each_run(stride, [&](size_t byte, size_t word, size_t count) {
      narrow(&words_[word], count, static_cast<int8_t*>(data) + byte);
    });
  }

  static void narrow(const int16_t* words, size_t count, int8_t* bytes) {
    for (size_t i = 0; i < count; ++i) bytes[i] = static_cast<int8_t>(words[i]);
  }

 private:
  template <class Visit>
  void for_each_run(size_t stride, Visit visit) const {
    const size_t rows = rows_;
    const size_t columns = columns_;
    if (stride == columns) return visit(0, 0, rows * columns);
    for (size_t row = 0; row < rows; ++row) visit(row * stride, row * columns, columns);
  }

  alignas(64) std::array<int16_t, kMostItems> words_;
  size_t rows_;
  size_t columns_;
};

inline uint8_t* byte_at(void* data, size_t index) { return static_cast<uint8_t*>(data) + index; }

inline void count_byte_keys(void* data, size_t n, size_t step, const KernelSource& source) {
  sort_by_counting(byte_at(data, 0), n, step, OrdinalMap(source.item, source.direction));
}

// Not inlined, so that other types of key do not have its tile on their stack.
[[gnu::noinline]] inline void sort_byte_keys(void* data, size_t n, const KernelSource& source) {
  if (n > kMostWidened) return count_byte_keys(data, n, 1, source);
  Tile tile(data, 1, n, n);
  sort_natively(tile.words(), n, source);
  tile.store(data, n);
}

}  // namespace jitsort
