// Reversible maps from keys to integer order.
//
// Flipping a negative float's lower bits orders all floats as signed integers, with the NaNs of
// each sign at one end. Adding or subtracting the number of NaNs per sign then wraps those at the
// front round to the back. Only integer instructions run, so the floating-point mode is moot.
#pragma once

#include <cstdint>

#include "kernels/model/item.hpp"

namespace jitsort {

constexpr uint64_t all_ones(unsigned bytes) { return ~uint64_t{0} >> (64 - 8 * bytes); }
constexpr uint64_t sign_bit(unsigned bytes) { return uint64_t{1} << (8 * bytes - 1); }
constexpr uint64_t nans_per_sign(const ItemLayout& layout) {
  return (uint64_t{1} << layout.fraction_bits) - 1;
}
// Of f32 or f64.
constexpr uint64_t nans_per_sign(unsigned bytes) {
  return nans_per_sign(layout_of(bytes == 4 ? Item::f32 : Item::f64));
}

constexpr uint64_t infinity_bits(unsigned bytes) {
  return sign_bit(bytes) - 1 - nans_per_sign(bytes);
}

// The canonical word, defined below, of the float that sorts last but for the NaNs.
constexpr uint64_t last_number_word(const ItemLayout& layout) {
  return sign_bit(layout.key_bytes) - 1 - 2 * nans_per_sign(layout);
}

// A key's ordinal is an unsigned number as wide as the key, which is smaller for a key that sorts
// earlier: (flip_negative(key) ^ flip) + bias.
struct OrdinalMap {
  uint64_t flip = 0;
  uint64_t bias = 0;

  constexpr OrdinalMap() = default;
  constexpr OrdinalMap(Item item, Direction direction) {
    const ItemLayout& layout = layout_of(item);
    if (layout.kind != KeyKind::unsigned_integer) flip = sign_bit(layout.key_bytes);
    if (direction == Direction::descending) flip ^= all_ones(layout.key_bytes);
    if (layout.kind == KeyKind::floating) {
      bias = -nans_per_sign(layout) & all_ones(layout.key_bytes);
    }
  }
};

// How a generated network encodes a word on the way in, step by step, and how it then compares.
// Signedness and direction cost nothing where the instruction set has a comparison for them.
struct WordCodec {
  unsigned bytes;
  bool swap_halves;  // brings a 32-bit key above the value that shares its word
  bool flip_negative;
  uint64_t bias = 0;
  uint64_t flip = 0;
  bool is_signed;
  bool descending;
  bool compares_as_float = false;

  constexpr WordCodec(Item item, Direction direction)
      : bytes(word_bytes(item)),
        swap_halves(layout_of(item).key_bytes < bytes),
        flip_negative(layout_of(item).kind == KeyKind::floating),
        is_signed(layout_of(item).kind != KeyKind::unsigned_integer),
        descending(direction == Direction::descending) {
    if (flip_negative) {
      const uint64_t nans = nans_per_sign(layout_of(item)) << (swap_halves ? 32 : 0);
      bias = (descending ? nans : -nans) & all_ones(bytes);
    }
  }

  [[nodiscard]] constexpr WordCodec as_signed() const {
    WordCodec result = *this;
    if (!is_signed) result.flip ^= sign_bit(bytes);
    result.is_signed = true;
    return result;
  }

  // Signed and ascending: the form in which all types of one width share kernels.
  [[nodiscard]] constexpr WordCodec canonical() const {
    WordCodec result = as_signed();
    if (descending) result.flip ^= all_ones(bytes);
    result.descending = false;
    return result;
  }

  // No encoding at all. Only for floats that ItemOps::find_special_floats has let through.
  [[nodiscard]] constexpr WordCodec as_float() const {
    WordCodec result = *this;
    result.flip_negative = false;
    result.compares_as_float = true;
    return result;
  }

  // The encoded words that sort before and after all others.
  [[nodiscard]] constexpr uint64_t first_word() const {
    if (compares_as_float) return infinity_bits(bytes) | (descending ? 0 : sign_bit(bytes));
    return (is_signed ? sign_bit(bytes) : 0) ^ (descending ? all_ones(bytes) : 0);
  }
  [[nodiscard]] constexpr uint64_t last_word() const {
    return first_word() ^ (compares_as_float ? sign_bit(bytes) : all_ones(bytes));
  }
};

// The type whose items are the canonical words of `item`.
constexpr Item canonical_item(Item item) {
  if (has_payload(item)) return Item::kvi64;
  if (word_bytes(item) == 8) return Item::i64;
  return word_bytes(item) == 4 ? Item::i32 : Item::i16;
}

}  // namespace jitsort
