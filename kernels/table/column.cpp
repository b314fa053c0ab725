#include "kernels/table/column.hpp"

#include <cstdlib>

namespace jitsort::table {
namespace {

// Most decimals need their lowest word alone. As unsigned, its negative values would lie far away.
bool only_extends_its_sign(const Column& whole, size_t words) {
  for (size_t row = 0; row < whole.rows; ++row) {
    const std::byte* const number = whole.data + static_cast<ptrdiff_t>(row) * whole.stride;
    const int64_t sign = load_unaligned<int64_t>(number) >> 63;
    for (size_t word = 1; word < words; ++word) {
      if (load_unaligned<int64_t>(number + 8 * word) != sign &&
          (!whole.validity || whole.validity[row]))
        return false;
    }
  }
  return true;
}

}  // namespace

size_t Bitmap::find(bool value, size_t count) const {
  const uint64_t none = value ? 0 : ~uint64_t{0};
  for (size_t i = 0; i < count; ++i) {
    while ((offset + i) % 8 == 0 && count - i > 64 &&
           load_unaligned<uint64_t>(bytes + (offset + i) / 8) == none)
      i += 64;
    if ((*this)[i] == value) return i;
  }
  return count;
}

std::array<std::span<const std::byte>, 3> Column::memory() const {
  using Memory = std::span<const std::byte>;
  const auto of_bits = [this](Bitmap map) {
    if (!map) return Memory();
    return std::as_bytes(std::span(map.bytes + map.offset / 8, (map.offset % 8 + rows + 7) / 8));
  };
  if (layout == Layout::bits) return {of_bits(validity), of_bits(bits)};
  if (layout == Layout::strings) {
    const size_t size = offsets[rows] - offsets[0];
    return {of_bits(validity), size == 0 ? Memory() : Memory(data + offsets[0], size),
            Memory(static_cast<const std::byte*>(offsets.bounds), (rows + 1) * offsets.bytes())};
  }
  if (width == 0) return {of_bits(validity)};
  const ptrdiff_t last = static_cast<ptrdiff_t>(rows - 1) * stride;
  return {of_bits(validity), Memory(data + std::min<ptrdiff_t>(last, 0), std::abs(last) + width)};
}

void append_words_of(const Column& whole, size_t words, std::vector<Column>& columns) {
  if (words == 1 || whole.rows == 0 ||
      (whole.type == Item::i64 && only_extends_its_sign(whole, words)))
    words = 1;
  for (size_t word = words; word-- > 0;) {
    columns.push_back(whole);
    columns.back().data += 8 * word;
    columns.back().width -= 8 * word;
    if (word + 1 != words) columns.back().type = Item::u64;
  }
}

}  // namespace jitsort::table
