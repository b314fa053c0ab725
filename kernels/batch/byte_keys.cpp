// Many arrays of 8-bit keys: as many as fit are widened together.
#include "kernels/sort/byte_keys.hpp"

#include <bit>

#include "kernels/batch/batch.hpp"

namespace jitsort {
namespace {

void sort_byte_rows(const Matrix& matrix, const KernelSource& source) {
  const size_t n = matrix.columns;
  for (size_t row = 0, rows = 1; n > 1 && row < matrix.rows; row += rows) {
    uint8_t* const top = byte_at(matrix.data, row * matrix.stride);
    if (n > kMostWidened) {
      count_byte_keys(top, n, 1, source);
      continue;
    }
    rows = std::min(matrix.rows - row, std::bit_floor(Tile::kMostItems / n));
    Tile tile(top, rows, n, matrix.stride);
    sort_each_row({tile.words(), rows, n, n}, source);
    tile.store(top, matrix.stride);
  }
}

void sort_byte_columns(const Matrix& matrix, const KernelSource& source) {
  const size_t n = matrix.rows;
  for (size_t column = 0, columns = 1; n > 1 && column < matrix.columns; column += columns) {
    uint8_t* const top = byte_at(matrix.data, column);
    if (n > kMostWidened) {
      count_byte_keys(top, n, matrix.stride, source);
      continue;
    }
    columns = std::min(matrix.columns - column, std::bit_floor(Tile::kMostItems / n));
    Tile tile(top, n, columns, matrix.stride);
    sort_each_column({tile.words(), n, columns, columns}, source);
    tile.store(top, matrix.stride);
  }
}

void sort_byte_segments(void* data, const Offsets& offsets, const KernelSource& source) {
  std::array<uint32_t, Tile::kMostItems / 4> bounds{};
  for (size_t next = 0; next < offsets.segments;) {
    const size_t first = offsets[next];
    size_t segments = 0;
    while (segments + 1 < bounds.size() && next < offsets.segments &&
           offsets[next + 1] - first <= Tile::kMostItems) {
      bounds[++segments] = static_cast<uint32_t>(offsets[++next] - first);
    }
    if (segments == 0) {
      count_byte_keys(byte_at(data, first), offsets[++next] - first, 1, source);
      continue;
    }
    const size_t items = bounds[segments];
    Tile tile(byte_at(data, first), 1, items, items);
    sort_each_segment(tile.words(), {bounds.data(), false, segments}, source);
    tile.store(byte_at(data, first), items);
  }
}

}  // namespace

constinit const BatchDrivers kByteKeyBatches{sort_byte_rows, sort_byte_columns, sort_byte_segments};

}  // namespace jitsort
