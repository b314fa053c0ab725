// Strings of any layout in one form, which can be read a word at a time without a branch.
#pragma once

#include <array>
#include <bit>

#include "kernels/table/column.hpp"
#include "kernels/table/rows.hpp"

namespace jitsort::table {

// The rest of a string. The 8 bytes before `end` can be read, however few are left.
struct Text {
  const std::byte* end;
  size_t left;

  [[nodiscard]] Text after(size_t bytes) const { return {end, left - std::min(bytes, left)}; }

  // The next 8 bytes, the first one highest, and zeros for those that are missing.
  [[nodiscard]] uint64_t word() const {
    static_assert(std::endian::native == std::endian::little);
    // A shift cannot drop all 64 bits.
    static constexpr auto kRaise = [] {
      std::array<uint64_t, 9> factors{};
      for (size_t bytes = 1; bytes <= 8; ++bytes) factors[bytes] = uint64_t{1} << (64 - 8 * bytes);
      return factors;
    }();
    const size_t taken = std::min<size_t>(left, 8);
    return __builtin_bswap64(load_unaligned<uint64_t>(end - 8 - (left - taken))) * kRaise[taken];
  }
};

// At most kBlockRows rows, each from byte `depth` on, which it must have. A string that is too
// short to be read where it lies is copied to its place in `spare`.
void read_texts(const Column& column, Rows rows, size_t depth, Text* texts, uint64_t* spare);

struct TextBlock {
  TextBlock(const Column& column, Rows rows, size_t depth) {
    read_texts(column, rows, depth, texts.data(), spare.data());
  }
  TextBlock(const TextBlock&) = delete;
  TextBlock& operator=(const TextBlock&) = delete;

  std::array<Text, kBlockRows> texts;
  std::array<uint64_t, kBlockRows> spare;
};

}  // namespace jitsort::table
