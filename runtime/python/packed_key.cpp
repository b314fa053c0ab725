#include "runtime/python/packed_key.hpp"

#include <algorithm>
#include <array>
#include <cstring>

namespace jitsort::python {
namespace {

// Records packed at a time, so that they stay in the first cache from one field to the next.
constexpr size_t kChunk = 256;

// Both zeros get one rank, and every NaN the highest.
template <class Bits>
auto float_ranker(char kind, bool descending) {
  constexpr int kTop = 8 * sizeof(Bits) - 1;
  constexpr Bits kSign = Bits{1} << kTop;
  const int fraction_bits = sizeof(Bits) == 8 ? 52 : sizeof(Bits) == 4 ? 23 : kind == 'E' ? 7 : 10;
  const Bits infinity = Bits(kSign - 1) >> fraction_bits << fraction_bits;
  return [infinity, turn = Bits(descending ? kSign : 0)](Bits item) -> Bits {
    const Bits magnitude = item & (kSign - 1);
    // Masks by shifting, since the oldest vectors cannot compare 64 bits.
    const Bits negate = -(Bits(item ^ turn) >> kTop);
    const Bits is_nan = -(Bits(infinity - magnitude) >> kTop);
    return (kSign + ((magnitude ^ negate) - negate)) | is_nan;
  };
}

template <class Bits>
auto integer_ranker(char kind, bool descending) {
  const bool is_time = kind == 'm' || kind == 'M';
  const Bits sign = is_time || kind == 'i' ? Bits{1} << (8 * sizeof(Bits) - 1) : 0;
  // NaT is the least int64, so a step down takes it round to the end.
  return [flipped = Bits(descending ? ~sign : sign), step = Bits(is_time && !descending)](
             Bits item) -> Bits { return (item ^ flipped) - step; };
}

// Writes the ranks of a field, at most kChunk of them.
template <class Bits>
void rank_as(const Field& field, Picked records, size_t record_bytes, bool descending,
             uint64_t* ranks) {
  const auto load = [](const std::byte* start, size_t offset) {
    Bits bits;
    std::memcpy(&bits, start + offset, sizeof bits);
    return bits;
  };
  // Side by side and in native order, so that ranking them is vectorised.
  const std::byte* items = records.row + field.offset;
  const size_t count = records.count;
  std::array<Bits, kChunk> gathered;
  if (records.indices != nullptr || record_bytes != sizeof(Bits) || field.is_swapped != 0) {
    for (size_t i = 0; i < count; ++i)
      gathered[i] =
          load(items, (records.indices == nullptr ? i : records.indices[i]) * record_bytes);
    for (size_t i = 0; field.is_swapped != 0 && i < count; ++i)
      gathered[i] = __builtin_bswap64(gathered[i]) >> (64 - 8 * sizeof(Bits));
    items = reinterpret_cast<const std::byte*>(gathered.data());
  }

  const auto rank_by = [&](auto ranker) {
    for (size_t i = 0; i < count; ++i) ranks[i] = ranker(load(items, i * sizeof(Bits)));
  };
  const auto kind = static_cast<char>(field.kind);
  if constexpr (sizeof(Bits) == 1) {
    if (kind == 'b') return rank_by([descending](Bits item) { return (item != 0) != descending; });
  } else {
    if (kind == 'f' || kind == 'E') return rank_by(float_ranker<Bits>(kind, descending));
  }
  rank_by(integer_ranker<Bits>(kind, descending));
}

// NumPy puts x + NaN j after all numbers, then NaN + y j, then NaN + NaN j. No number has one of
// the three highest ranks, so those can stand for the three kinds.
void rank_complex(uint64_t nan, uint64_t& real, uint64_t& imaginary) {
  if (imaginary == nan) {
    imaginary = real;
    real = real == nan ? nan : nan - 2;
  } else if (real == nan) {
    real = nan - 1;
  }
}

}  // namespace

PackedKey::PackedKey(std::span<const Field> fields, size_t record_bytes, bool descending)
    : record_bytes_(record_bytes), descending_(descending) {
  unsigned free_bits = 0;
  const auto add = [&](const Part& part) {
    if (part.bits > free_bits) {
      word_starts_.push_back(parts_.size());
      free_bits = 64;
    }
    free_bits -= part.bits;
    parts_.push_back(part);
  };
  for (const Field& field : fields) {
    add({field, static_cast<unsigned>(std::min<int64_t>(8 * field.bytes, 64)), false});
    if (field.bytes > 8) add({field, 64, true});
  }
  word_starts_.push_back(parts_.size());
}

void PackedKey::pack(size_t word, Picked records, uint64_t* out) const {
  std::array<uint64_t, kChunk> ranks;
  for (size_t first = 0; first < records.count; first += kChunk) {
    const size_t count = std::min(kChunk, records.count - first);
    const Picked chunk = records.indices == nullptr
                             ? Picked{records.row + first * record_bytes_, nullptr, count}
                             : Picked{records.row, records.indices + first, count};
    uint64_t* const packed = out + first;
    rank(parts_[word_starts_[word]], chunk, packed);
    for (size_t part = word_starts_[word] + 1; part < word_starts_[word + 1]; ++part) {
      rank(parts_[part], chunk, ranks.data());
      const unsigned bits = parts_[part].bits;
      for (size_t i = 0; i < count; ++i) packed[i] = packed[i] << bits | ranks[i];
    }
  }
}

void PackedKey::rank(const Part& part, Picked records, uint64_t* ranks) const {
  if (part.field.kind != 'c') return rank_number(part.field, records, ranks);
  std::array<uint64_t, kChunk> imaginary;
  Field half{part.field.offset, part.field.bytes / 2, 'f', part.field.is_swapped};
  rank_number(half, records, ranks);
  half.offset += half.bytes;
  rank_number(half, records, imaginary.data());
  const uint64_t nan = ~uint64_t{0} >> (64 - 8 * half.bytes);
  for (size_t i = 0; i < records.count; ++i) {
    rank_complex(nan, ranks[i], imaginary[i]);
    if (half.bytes == 4) ranks[i] = ranks[i] << 32 | imaginary[i];
  }
  if (part.is_second) std::copy_n(imaginary.begin(), records.count, ranks);
}

void PackedKey::rank_number(const Field& field, Picked records, uint64_t* ranks) const {
  switch (field.bytes) {
    case 1: return rank_as<uint8_t>(field, records, record_bytes_, descending_, ranks);
    case 2: return rank_as<uint16_t>(field, records, record_bytes_, descending_, ranks);
    case 4: return rank_as<uint32_t>(field, records, record_bytes_, descending_, ranks);
    default: return rank_as<uint64_t>(field, records, record_bytes_, descending_, ranks);
  }
}

}  // namespace jitsort::python
