// A key column of a table, as it lies in the caller's memory.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <span>
#include <vector>

#include "kernels/batch/arrays.hpp"
#include "kernels/memory/load.hpp"
#include "kernels/model/item.hpp"

namespace jitsort::table {

// A tag must have room for a row's number and a few bytes of its key.
inline constexpr size_t kMostRows = size_t{1} << 40;

// The lowest bit of a byte comes first.
struct Bitmap {
  const uint8_t* bytes = nullptr;
  size_t offset = 0;

  explicit operator bool() const { return bytes != nullptr; }
  bool operator[](size_t i) const { return (bytes[(offset + i) / 8] >> (offset + i) % 8 & 1) != 0; }
  // The first of `count` bits that has this value, or `count`.
  [[nodiscard]] size_t find(bool value, size_t count) const;
};

struct Slice {
  const std::byte* data;
  size_t size;
};

// Arrow's string view. A short string starts at `prefix`.
struct View {
  static constexpr uint32_t kLongestInline = 12;

  uint32_t size;
  uint32_t prefix;
  uint32_t buffer;
  uint32_t offset;
};

enum class Layout : uint8_t {
  numbers,  // of `type`
  bools,    // a byte each, true unless it is zero
  bits,     // in `bits`
  codes,    // a uint32_t each, which names a row of `dictionary`
  // The rest are text.
  bytes,    // `width` each
  strings,  // `data` from one of `offsets` to the next
  slices,
  views,  // into `buffers`
};

struct ColumnOrder {
  Direction direction = Direction::ascending;
  bool nulls_first = false;
  bool nans_first = false;
};

struct Column {
  Layout layout;
  size_t rows;
  ColumnOrder order;
  Bitmap validity{};  // if there is one, a row whose bit is 0 is null, and may hold anything

  const std::byte* data = nullptr;
  ptrdiff_t stride = 0;  // in bytes
  Item type = Item::u32;
  size_t width = 0;  // in bytes, of what a row has at `data`
  Offsets offsets{};
  Bitmap bits{};
  const void* const* buffers = nullptr;
  std::vector<Column> dictionary{};

  [[nodiscard]] bool is_text() const { return layout >= Layout::bytes; }

  // Where its data, offsets and validity lie, but not what slices and views point to. It has rows.
  [[nodiscard]] std::array<std::span<const std::byte>, 3> memory() const;
};

// Appends a little-endian integer of several 64-bit words, as a column for each word. `whole` has
// the type of the highest.
void append_words_of(const Column& whole, size_t words, std::vector<Column>& columns);

}  // namespace jitsort::table
