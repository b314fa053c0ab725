#pragma once

#include "kernels/model/shape.hpp"

namespace jitsort {

// Among plain keys. Adding the number of NaNs to a NaN's magnitude carries into the sign bit, which
// the baseline vector instructions can tell at every width.
inline size_t count_nans(const ItemLayout& type, const void* keys, size_t n) {
  if (type.kind != KeyKind::floating) return 0;
  const auto count = [&]<class Bits>(Bits) {
    constexpr size_t kMostAtOnce = 1 << 15;  // so that the sum fits a lane
    constexpr auto kMagnitude = static_cast<Bits>(sign_bit(sizeof(Bits)) - 1);
    const auto nans = static_cast<Bits>(nans_per_sign(type));
    size_t total = 0;
    for (size_t first = 0; first < n; first += kMostAtOnce) {
      const Bits* const some = static_cast<const Bits*>(keys) + first;
      Bits sum = 0;
      for (size_t i = 0, end = std::min(kMostAtOnce, n - first); i < end; ++i)
        sum += static_cast<Bits>((some[i] & kMagnitude) + nans) >> (8 * sizeof(Bits) - 1);
      total += sum;
    }
    return total;
  };
  if (type.bytes == 2) return count(uint16_t{});
  return type.bytes == 4 ? count(uint32_t{}) : count(uint64_t{});
}

}  // namespace jitsort
