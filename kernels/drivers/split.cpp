#include "kernels/drivers/split.hpp"

#include <algorithm>
#include <array>
#include <functional>

#include "kernels/drivers/drivers.hpp"

#include "kernels/drivers/strided.hpp"

namespace jitsort {
namespace {

void sort_split(void* data, size_t n, KernelSource& source) {
  sort_split_keys(data, n,
                  [&](Halves* pairs, size_t count) { kNativeDrivers.sort(pairs, count, source); });
}

// Selects by the high halves, gathers the keys that share the one found, and selects among those.
void select_split(void* data, size_t n, size_t k, KernelSource& source) {
  auto* const keys = static_cast<Halves*>(data);
  swap_halves(keys, n);
  kNativeDrivers.select(keys, n, k, source);
  swap_halves(keys, n);
  const auto differs = [high = keys[k].second](const Halves& key) { return key.second != high; };
  Halves* const first = std::partition(keys, keys + k, differs);
  Halves* const end = std::partition(keys + k, keys + n, std::not_fn(differs));
  kNativeDrivers.select(first, end - first, keys + k - first, source);
}

void sort_split_rows(const Matrix& matrix, KernelSource& source) {
  for (size_t row = 0; row < matrix.rows; ++row) {
    sort_split(static_cast<Halves*>(matrix.data) + row * matrix.stride, matrix.columns, source);
  }
}

void sort_split_columns(const Matrix& matrix, KernelSource& source) {
  const size_t n = matrix.rows;
  if (matrix.stride == 1) return sort_split(matrix.data, n, source);
  const uint64_t flip = KeyRank(source.item, source.direction).flip;
  std::array<Halves, 512> window;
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

void sort_split_segments(void* data, const Offsets& offsets, KernelSource& source) {
  for (size_t i = 0; i < offsets.segments; ++i) {
    sort_split(static_cast<Halves*>(data) + offsets[i], offsets[i + 1] - offsets[i], source);
  }
}

}  // namespace

constinit const Drivers kSplitDrivers{
    sort_split,          select_split,
    sort_split_rows,     sort_split_columns,
    sort_split_segments, [](const Matrix&, Ranks, void*, KernelSource&) { return false; },
};

}  // namespace jitsort
