#include "runtime/cli/zero_one.hpp"

#include <array>
#include <bit>
#include <cstring>

namespace jitsort::cli {

// Among ties, a pair's last byte is its position in the input.
ZeroOneInputs::ZeroOneInputs(const Rival& type, const std::string& items, size_t n, uint32_t first,
                             size_t count, bool as_columns)
    : type_(type),
      n_(n),
      first_(first),
      count_(count),
      as_columns_(as_columns),
      has_ties_(items.size() == 2 * type.item_bytes),
      input_(count * n * type.item_bytes, '\0'),
      sorted_(input_) {
  const size_t bytes = type.item_bytes;
  for (size_t array = 0; array < count; ++array) {
    const uint32_t bits = (first + array) % (uint32_t{1} << n);
    std::array<size_t, 2> next_rank{0, n - std::popcount(bits)};
    for (size_t i = 0; i < n; ++i) {
      const size_t bit = bits >> i & 1;
      const char* const item = &items[(has_ties_ ? bit : bit * n + i) * bytes];
      const size_t at = offset_of(array, i);
      std::memcpy(&input_[at], item, bytes);
      std::memcpy(&sorted_[offset_of(array, next_rank[bit]++)], item, bytes);
      if (has_ties_ && bytes > type.key_bytes) input_[at + bytes - 1] = static_cast<char>(i);
    }
  }
}

template <size_t kBytes>
bool ZeroOneInputs::has_right_pairs(const std::string& output, size_t array) const {
  uint64_t seen = 0;
  bool is_right = true;
  for (size_t i = 0; i < n_; ++i) {
    const size_t at = offset_of(array, i);
    const size_t origin = static_cast<uint8_t>(output[at + kBytes - 1]) % 64;
    seen |= uint64_t{1} << origin;
    is_right &= std::memcmp(&output[at], &sorted_[at], kBytes - 1) == 0 && origin < n_ &&
                std::memcmp(&output[at], &input_[offset_of(array, origin)], kBytes) == 0;
  }
  return is_right && seen + 1 == uint64_t{1} << n_;
}

std::optional<uint32_t> ZeroOneInputs::find_fault(const std::string& output, size_t first_rank,
                                                  size_t ranks) const {
  const size_t bytes = type_.item_bytes;
  const bool is_exact = !has_ties_ || bytes == type_.key_bytes;
  if (is_exact && output == sorted_) return std::nullopt;
  for (size_t array = 0; array < count_; ++array) {
    bool is_right = true;
    if (!is_exact) {
      is_right =
          bytes == 8 ? has_right_pairs<8>(output, array) : has_right_pairs<16>(output, array);
    } else if (as_columns_) {
      for (size_t i = 0; i < n_; ++i)
        is_right &=
            std::memcmp(&output[offset_of(array, i)], &sorted_[offset_of(array, i)], bytes) == 0;
    } else {
      is_right = std::memcmp(&output[array * ranks * bytes], &sorted_[offset_of(array, first_rank)],
                             ranks * bytes) == 0;
    }
    if (!is_right) return first_ + array;
  }
  return std::nullopt;
}

}  // namespace jitsort::cli
