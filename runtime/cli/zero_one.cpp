#include "runtime/cli/zero_one.hpp"

#include <bit>
#include <cstring>

namespace jitsort::cli {

// A pair's last byte is its position in the input.
ZeroOneInputs::ZeroOneInputs(const Rival& type, const std::string& two_items, size_t n,
                             uint32_t first, size_t count, bool as_columns)
    : type_(type),
      n_(n),
      first_(first),
      count_(count),
      as_columns_(as_columns),
      input_(count * n * type.item_bytes, '\0'),
      sorted_(input_) {
  const size_t bytes = type.item_bytes;
  for (size_t array = 0; array < count; ++array) {
    const uint32_t bits = first + array;
    const size_t zeros = n - std::popcount(bits);
    for (size_t i = 0; i < n; ++i) {
      const size_t at = offset_of(array, i);
      std::memcpy(&input_[at], &two_items[(bits >> i & 1) * bytes], bytes);
      std::memcpy(&sorted_[at], &two_items[i < zeros ? 0 : bytes], bytes);
      if (bytes > type.key_bytes) input_[at + bytes - 1] = static_cast<char>(i);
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

std::optional<uint32_t> ZeroOneInputs::find_fault(const std::string& output) const {
  const size_t bytes = type_.item_bytes;
  const bool is_pair = bytes > type_.key_bytes;
  if (!is_pair && output == sorted_) return std::nullopt;
  for (size_t array = 0; array < count_; ++array) {
    bool is_right = !is_pair || (bytes == 8 ? has_right_pairs<8>(output, array)
                                            : has_right_pairs<16>(output, array));
    for (size_t i = 0; !is_pair && i < n_; ++i)
      is_right &=
          output.compare(offset_of(array, i), bytes, sorted_, offset_of(array, i), bytes) == 0;
    if (!is_right) return first_ + array;
  }
  return std::nullopt;
}

}  // namespace jitsort::cli
