// How the sieve and its passes see keys. A key fills the top of a word of 32, 64 or 128 bits, and
// masks give it its order. So all types of one width, in both directions, share their code.
#pragma once

#include <algorithm>
#include <utility>

#include "kernels/model/key_order.hpp"

namespace jitsort {

constexpr unsigned sieve_word_bytes(const ItemLayout& type) {
  return std::max<unsigned>(type.key_bytes, 4);
}

// A key's ordinal is (key ^ flip) + bias, where the flip depends on the key's top bit.
template <class Bits>
struct KeyCoding {
  static constexpr Bits kTopBit = Bits{1} << (8 * sizeof(Bits) - 1);
  static constexpr Bits kLast = ~Bits{0};
  static constexpr bool kMayBeFloat = sizeof(Bits) <= 8;

  // `is_mirrored` turns the whole order round, so that NaNs come first.
  static KeyCoding of(const ItemLayout& type, Direction direction, bool is_mirrored) {
    const bool is_signed = type.kind != KeyKind::unsigned_integer;
    const bool descends = direction == Direction::descending;
    const Bits flip = (is_signed ? kTopBit : 0) ^ (descends != is_mirrored ? kLast : 0);
    if (type.kind != KeyKind::floating) return {flip, flip, 0};
    const Bits nans = static_cast<Bits>(nans_per_sign(type)) << 8 * (sizeof(Bits) - type.key_bytes);
    return {flip, flip ^ ~kTopBit, is_mirrored ? nans : -nans};
  }

  // Without a branch, which random signs would mispredict.
  [[nodiscard]] Bits flip_for(Bits key) const {
    if constexpr (!kMayBeFloat) return if_positive;
    return if_positive ^ ((if_positive ^ if_negative) & -(key >> (8 * sizeof(Bits) - 1)));
  }
  [[nodiscard]] Bits ordinal_of(Bits key) const {
    return (key ^ flip_for(key)) + (kMayBeFloat ? bias : 0);
  }
  [[nodiscard]] Bits key_of(Bits ordinal) const {
    const Bits flipped = ordinal - bias;
    return flipped ^ flip_for(flipped ^ if_positive);
  }

  // The first and the last ordinal of the keys that argsort counts as equal to this one.
  [[nodiscard]] std::pair<Bits, Bits> ties_of(Bits ordinal) const {
    if (bias == 0) return {ordinal, ordinal};
    if (key_of(ordinal) << 1 == 0) return std::minmax({ordinal_of(0), ordinal_of(kTopBit)});
    const bool are_nans_first = bias < kTopBit;
    const Bits first_nan = are_nans_first ? 0 : 2 * bias;
    const Bits last_nan = are_nans_first ? 2 * bias - 1 : kLast;
    if (first_nan <= ordinal && ordinal <= last_nan) return {first_nan, last_nan};
    return {ordinal, ordinal};
  }

  Bits if_positive;
  Bits if_negative;
  Bits bias;
};

}  // namespace jitsort
