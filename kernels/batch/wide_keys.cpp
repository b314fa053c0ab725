// Many arrays of 128-bit keys, one after another.
#include "kernels/sort/wide_keys.hpp"

#include <algorithm>
#include <array>

#include "kernels/batch/batch.hpp"
#include "kernels/batch/strided.hpp"

namespace jitsort {
namespace {

void sort_split(void* data, size_t n, const KernelSource& source) {
  sort_items(layout_of(Item::u128), data, n, source);
}

void sort_split_rows(const Matrix& matrix, const KernelSource& source) {
  for (size_t row = 0; row < matrix.rows; ++row) {
    sort_split(static_cast<Halves*>(matrix.data) + row * matrix.stride, matrix.columns, source);
  }
}

void sort_split_columns(const Matrix& matrix, const KernelSource& source) {
  const size_t n = matrix.rows;
  if (matrix.stride == 1) return sort_split(matrix.data, n, source);
  const uint64_t flip = OrdinalMap(source.item, source.direction).flip;
  constexpr size_t kColumnWindowBytes = size_t{8} << 10;
  std::array<Halves, kColumnWindowBytes / sizeof(Halves)> window;
  for (size_t column = 0; column < matrix.columns; ++column) {
    const Strided top(static_cast<Halves*>(matrix.data) + column, ptrdiff_t(matrix.stride));
    if (n <= window.size()) {
      std::copy_n(top, n, window.begin());
      sort_split(window.data(), n, source);
      std::copy_n(window.begin(), n, top);
    } else {
      std::sort(top, top + ptrdiff_t(n), [=](const Halves& a, const Halves& b) {
        return std::pair(a.second ^ flip, a.first ^ flip) <
               std::pair(b.second ^ flip, b.first ^ flip);
      });
    }
  }
}

void sort_split_segments(void* data, const Offsets& offsets, const KernelSource& source) {
  for (size_t i = 0; i < offsets.segments; ++i) {
    sort_split(static_cast<Halves*>(data) + offsets[i], offsets[i + 1] - offsets[i], source);
  }
}

}  // namespace

constinit const BatchDrivers kWideKeyBatches{sort_split_rows, sort_split_columns,
                                             sort_split_segments};

}  // namespace jitsort
