// The next bytes of a string as a number that sorts as they do:
//
//   [place beside the pivot] [bytes, padded with zeros] [how many of them there are]
//
// The pivot is one string of those being compared. A string that sorts before it comes the later,
// the more bytes the two share, and one after it the earlier. So the place says all about the
// shared bytes, and the bytes of the code start where the two differ. Every byte that is compared
// is also passed, which keeps long prefixes linear.
#pragma once

#include "kernels/table/text.hpp"

namespace jitsort::table {

struct Pivot {
  Text text;
  size_t depth;  // so many bytes come before it, and before each string that it is compared with
};

class TextCode {
 public:
  static constexpr unsigned kLengthBits = 3;
  static constexpr unsigned kPlaceBits = 8;
  static constexpr size_t kMostShared = (size_t{1} << (kPlaceBits - 1)) - 1;
  // A code passes at least one byte.
  static constexpr unsigned kFewestBits = kPlaceBits + 8 + kLengthBits;

  TextCode() = default;
  TextCode(unsigned most_bits, bool has_pivot, Direction direction)
      : has_pivot_(has_pivot),
        byte_bits_(std::min(most_bits - kLengthBits - (has_pivot ? kPlaceBits : 0), kMostByteBits)),
        turn_(direction == Direction::descending ? low_bits(bits()) : 0) {}

  [[nodiscard]] bool has_pivot() const { return has_pivot_; }
  [[nodiscard]] unsigned bits() const {
    return byte_bits_ + kLengthBits + (has_pivot_ ? kPlaceBits : 0);
  }

  [[nodiscard]] uint64_t of(Text text) const {
    return (text.word() >> (64 - byte_bits_) << kLengthBits |
            std::min(text.left, whole_bytes() + 1)) ^
           turn_;
  }

  // For at most kBlockRows strings. Each moves past the bytes that it shares with its pivot.
  void encode_beside(const Pivot* pivots, const uint16_t* pivot_of, std::span<Text> texts,
                     uint64_t* codes) const;

  // What strings with the same code have in common. Bits above the code are ignored.
  [[nodiscard]] bool goes_on(uint64_t code) const {
    return ((code ^ turn_) & low_bits(kLengthBits)) > whole_bytes();
  }
  [[nodiscard]] size_t bytes_passed(uint64_t code) const {
    const size_t place = ((code ^ turn_) & low_bits(bits())) >> (byte_bits_ + kLengthBits);
    return std::min(place, 2 * kMostShared - place) + whole_bytes();
  }
  [[nodiscard]] size_t whole_bytes() const { return byte_bits_ / 8; }

 private:
  static constexpr unsigned kMostByteBits = 55;  // so that the length fits its bits

  bool has_pivot_ = false;
  unsigned byte_bits_ = 0;
  uint64_t turn_ = 0;
};

// A pivot costs time and a byte of the code, and pays where it lets many strings skip several.
class PivotPoll {
 public:
  static constexpr size_t kSamples = 8;

  void add(Text a, Text b) { votes_ += (a.word() ^ b.word()) >> 32 == 0 && a.left > 6 ? 1 : 0; }
  [[nodiscard]] bool wants_pivot() const { return votes_ >= 2; }

 private:
  size_t votes_ = 0;
};

}  // namespace jitsort::table
