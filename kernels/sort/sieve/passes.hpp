// The three loops of a top-k, which read words of one width. Like the partition that selection
// borrows, they are parts of the kernel for long sorts, so they need no tuning of their own.
#pragma once

#include "kernels/model/family.hpp"
#include "kernels/sort/sieve/key_coding.hpp"

namespace jitsort {

// Keys are summed up, and looked at again, in blocks of two cache lines.
inline constexpr size_t kSieveBlockBytes = 128;

// How many more positions than its room the sieve may write.
inline constexpr size_t kSieveSlack = 16;

// Generated code stores a position in a lane.
template <class Bits>
using SievePosition = std::conditional_t<sizeof(Bits) == 4, uint32_t, uint64_t>;

// Words of 32 and of 64 bits have one layout.
template <class Bits>
struct SieveJob {
  using Field = std::conditional_t<sizeof(Bits) == 4, uint64_t, Bits>;

  Field if_positive;
  Field if_negative;
  // With their top bits flipped, since not every level compares unsigned words.
  Field signed_bias;
  Field signed_limit;
  void* out;
  size_t span;  // in keys
  const SievePosition<Bits>* blocks;
  const void* out_end;
  size_t bytes_ahead;  // how far BlockMinima prefetches, if at all

  [[nodiscard]] KeyCoding<Bits> coding() const {
    return {static_cast<Bits>(if_positive), static_cast<Bits>(if_negative), flipped(signed_bias)};
  }
  void set_coding(KeyCoding<Bits> its_coding) {
    if_positive = its_coding.if_positive;
    if_negative = its_coding.if_negative;
    signed_bias = flipped(its_coding.bias);
  }

  // The last ordinal that passes the sieve.
  [[nodiscard]] Bits limit() const { return flipped(signed_limit); }
  void set_limit(Bits ordinal) { signed_limit = flipped(ordinal); }

  static Bits flipped(Field field) { return static_cast<Bits>(field) ^ KeyCoding<Bits>::kTopBit; }
};

// From the start of each of n >= 1 listed blocks it reads
// `span` keys, in whole vectors, and appends to `out` the positions of those whose ordinals are at
// most the limit. It stops early once `out` has reached `out_end`.
struct Sieve {
  using Job = SieveJob<uint64_t>;
  static const Family kFamily;
};

// Writes the key that comes first in each block, for n >= 1 times as many blocks as there are
// lanes.
struct BlockMinima {
  using Job = SieveJob<uint64_t>;
  static const Family kFamily;
};

// Takes n keys as rows of `span`, and writes the key that comes first in each column. Both numbers
// are whole vectors, and there are at least two full rows.
struct ColumnMinima {
  using Job = SieveJob<uint64_t>;
  static const Family kFamily;
};

}  // namespace jitsort
