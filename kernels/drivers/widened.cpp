// 8-bit keys. Short arrays are widened, a tile at a time, and sorted as 16-bit keys; long ones are
// counted.
#include <algorithm>
#include <array>
#include <bit>
#include <cstring>

#include "kernels/drivers/drivers.hpp"

namespace jitsort {
namespace {

constexpr size_t kTileItems = 2048;
constexpr size_t kMostWidened = 1024;  // counting is faster from here

// Rows that lie back to back. Sign extension keeps the order of unsigned bytes too.
class Tile {
 public:
  Tile(const void* data, size_t rows, size_t columns, size_t stride)
      : matrix{words_.data(), rows, columns, columns} {
    for_each_run(rows, columns, stride, [&](size_t byte, size_t word, size_t count) {
      std::copy_n(static_cast<const int8_t*>(data) + byte, count, &words_[word]);
    });
  }

  void store(void* data, size_t stride) const {
    for_each_run(matrix.rows, matrix.columns, stride, [&](size_t byte, size_t word, size_t count) {
      narrow(&words_[word], count, static_cast<int8_t*>(data) + byte);
    });
  }

  static void narrow(const int16_t* words, size_t count, int8_t* bytes) {
    for (size_t i = 0; i < count; ++i) bytes[i] = static_cast<int8_t>(words[i]);
  }

 private:
  template <class Visit>
  static void for_each_run(size_t rows, size_t columns, size_t stride, Visit visit) {
    if (stride == columns) return visit(0, 0, rows * columns);
    for (size_t row = 0; row < rows; ++row) visit(row * stride, row * columns, columns);
  }

  alignas(64) std::array<int16_t, kTileItems> words_;

 public:
  const Matrix matrix;
};

int8_t* byte_at(void* data, size_t index) { return static_cast<int8_t*>(data) + index; }

[[gnu::noinline]] void count(void* data, size_t n, size_t step, const KernelSource& source) {
  auto* keys = static_cast<uint8_t*>(data);
  // Two sets of counters, so that a run of one key does not wait on one of them.
  std::array<std::array<size_t, 256>, 2> counts{};
  for (size_t i = 0; i + 1 < n; i += 2) {
    ++counts[0][keys[i * step]];
    ++counts[1][keys[(i + 1) * step]];
  }
  counts[0][keys[(n - 1) * step]] += n % 2;
  const size_t flip = KeyRank(source.item, source.direction).flip >> 8;
  for (size_t rank = 0, done = 0; rank < 256; ++rank) {
    const auto key = static_cast<uint8_t>(rank ^ flip);
    const size_t copies = counts[0][key] + counts[1][key];
    constexpr size_t kFixedRun = 32;  // the next runs overwrite its excess
    if (step != 1) {
      for (size_t i = done; i < done + copies; ++i) keys[i * step] = key;
    } else if (copies <= kFixedRun && n - done >= kFixedRun) {
      std::memset(keys + done, key, kFixedRun);
    } else {
      std::memset(keys + done, key, copies);
    }
    done += copies;
  }
}

void sort(void* data, size_t n, KernelSource& source) {
  if (n > kMostWidened) return count(data, n, 1, source);
  const Tile tile(data, 1, n, n);
  kNativeDrivers.sort(tile.matrix.data, n, source);
  tile.store(data, n);
}

void sort_rows(const Matrix& matrix, KernelSource& source) {
  const size_t n = matrix.columns;
  for (size_t row = 0, rows = 1; n > 1 && row < matrix.rows; row += rows) {
    int8_t* const top = byte_at(matrix.data, row * matrix.stride);
    if (n > kMostWidened) {
      count(top, n, 1, source);
      continue;
    }
    rows = std::min(matrix.rows - row, std::bit_floor(kTileItems / n));
    const Tile tile(top, rows, n, matrix.stride);
    sort_each_row(tile.matrix, source);
    tile.store(top, matrix.stride);
  }
}

void sort_columns(const Matrix& matrix, KernelSource& source) {
  const size_t n = matrix.rows;
  for (size_t column = 0, columns = 1; n > 1 && column < matrix.columns; column += columns) {
    int8_t* const top = byte_at(matrix.data, column);
    if (n > kMostWidened) {
      count(top, n, matrix.stride, source);
      continue;
    }
    columns = std::min(matrix.columns - column, std::bit_floor(kTileItems / n));
    const Tile tile(top, n, columns, matrix.stride);
    sort_each_column(tile.matrix, source);
    tile.store(top, matrix.stride);
  }
}

void sort_segments(void* data, const Offsets& offsets, KernelSource& source) {
  std::array<uint32_t, kTileItems / 4> bounds{};
  for (size_t next = 0; next < offsets.segments;) {
    const size_t first = offsets[next];
    size_t segments = 0;
    while (segments + 1 < bounds.size() && next < offsets.segments &&
           offsets[next + 1] - first <= kTileItems) {
      bounds[++segments] = static_cast<uint32_t>(offsets[++next] - first);
    }
    if (segments == 0) {
      count(byte_at(data, first), offsets[++next] - first, 1, source);
      continue;
    }
    const size_t items = bounds[segments];
    const Tile tile(byte_at(data, first), 1, items, items);
    sort_each_segment(tile.matrix.data, {bounds.data(), false, segments}, source);
    tile.store(byte_at(data, first), items);
  }
}

bool select_in_lanes(const Matrix& matrix, Ranks ranks, void* out, KernelSource& source) {
  if (matrix.columns > kMaxLaneItems) return false;
  const size_t rows = std::min(matrix.rows, std::bit_floor(kTileItems / matrix.columns));
  std::array<int16_t, kTileItems> selected;
  for (size_t next = 0; next < matrix.rows; next += rows) {
    // The last tile overlaps the one before, so all have one shape.
    const size_t row = std::min(next, matrix.rows - rows);
    const Tile tile(byte_at(matrix.data, row * matrix.stride), rows, matrix.columns, matrix.stride);
    if (!kNativeDrivers.select_in_lanes(tile.matrix, ranks, selected.data(), source)) return false;
    Tile::narrow(selected.data(), rows * ranks.count, byte_at(out, row * ranks.count));
  }
  return true;
}

}  // namespace

constinit const Drivers kWidenedDrivers{
    sort,
    [](void* data, size_t n, size_t, KernelSource& source) { sort(data, n, source); },
    sort_rows,
    sort_columns,
    sort_segments,
    select_in_lanes,
};

}  // namespace jitsort
