// Picks rows without a branch.
//
// A loop that both judges rows and appends them to a list runs one row at a time wherever a load
// may not pass a store whose address is unknown, as on many virtual machines. So one loop writes a
// flag for each row, this lists them, and a third reads the listed rows.
#pragma once

#include <array>

#include "kernels/table/column.hpp"

namespace jitsort::table {

// Both the flags and the list need so many places beyond the count.
inline constexpr size_t kFlagSlack = 8;

// Each flag is 0 or 1. Returns how many are 1.
inline size_t list_flagged(uint8_t* flags, size_t count, uint16_t* list) {
  static constexpr auto kPlacesInFour = [] {
    std::array<uint64_t, 16> places{};
    for (unsigned set = 0; set < places.size(); ++set) {
      for (unsigned place = 4; place-- > 0;) {
        if ((set >> place & 1) != 0) places[set] = places[set] << 16 | place;
      }
    }
    return places;
  }();
  constexpr uint64_t kEachPlace = 0x0001000100010001;
  std::fill_n(flags + count, kFlagSlack, 0);
  size_t listed = 0;
  for (size_t first = 0; first < count; first += 8) {
    const auto eight = load_unaligned<uint64_t>(flags + first);
    const uint64_t bits = eight * 0x0102040810204080 >> 56;
    const uint64_t sums = eight * 0x0101010101010101;
    const uint64_t low = kPlacesInFour[bits % 16] + first * kEachPlace;
    const uint64_t high = kPlacesInFour[bits / 16] + (first + 4) * kEachPlace;
    std::memcpy(list + listed, &low, sizeof low);
    std::memcpy(list + listed + (sums >> 24 & 0xff), &high, sizeof high);
    listed += sums >> 56;
  }
  return listed;
}

// The same for a block of rows.
template <size_t kMost>
struct FlagList {
  [[nodiscard]] std::span<const uint16_t> list(size_t count) {
    return {places.data(), list_flagged(flags.data(), count, places.data())};
  }

  std::array<uint8_t, kMost + kFlagSlack> flags;
  std::array<uint16_t, kMost + kFlagSlack> places;
};

}  // namespace jitsort::table
