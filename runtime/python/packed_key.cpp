#include "runtime/python/packed_key.hpp"

#include <algorithm>
#include <array>
#include <cstring>

namespace jitsort::python {
namespace {

// Records packed at a time, so that they stay in the first cache from one field to the next.
constexpr size_t kChunk = 128;

constexpr uint64_t ones(size_t bytes) { return ~uint64_t{0} >> (64 - 8 * bytes); }
constexpr uint64_t sign_bit(size_t bytes) { return uint64_t{1} << (8 * bytes - 1); }

template <class Bits>
void load_as(Picked records, size_t record_bytes, uint64_t* out) {
  const auto at = [&](size_t index) {
    Bits bits;
    std::memcpy(&bits, records.row + index * record_bytes, sizeof bits);
    return bits;
  };
  if (records.indices == nullptr) {
    for (size_t i = 0; i < records.count; ++i) out[i] = at(i);
  } else {
    for (size_t i = 0; i < records.count; ++i) out[i] = at(records.indices[i]);
  }
}

void load(const Field& field, Picked records, size_t record_bytes, uint64_t* out) {
  records.row += field.offset;
  switch (field.bytes) {
    case 1: return load_as<uint8_t>(records, record_bytes, out);
    case 2: load_as<uint16_t>(records, record_bytes, out); break;
    case 4: load_as<uint32_t>(records, record_bytes, out); break;
    default: load_as<uint64_t>(records, record_bytes, out);
  }
  if (field.is_swapped == 0) return;
  const size_t spare_bits = 64 - 8 * field.bytes;
  for (size_t i = 0; i < records.count; ++i) out[i] = __builtin_bswap64(out[i]) >> spare_bits;
}

// Both zeros get one rank, and every NaN the highest.
void rank_floats(const Field& field, bool descending, std::span<uint64_t> items) {
  const int fraction_bits = field.kind == 'E'  ? 7
                            : field.bytes == 2 ? 10
                            : field.bytes == 4 ? 23
                                               : 52;
  const uint64_t sign = sign_bit(field.bytes);
  const uint64_t infinity = (sign - 1) >> fraction_bits << fraction_bits;
  const uint64_t last = ones(field.bytes);
  const size_t sign_place = 8 * field.bytes - 1;
  const uint64_t turn = descending ? sign : 0;
  for (uint64_t& item : items) {
    const uint64_t magnitude = item & (sign - 1);
    // Masks by shifting, since the oldest vectors cannot compare 64 bits.
    const uint64_t negate = -((item ^ turn) >> sign_place);
    const uint64_t is_nan = -((infinity - magnitude) >> 63);
    item = (sign + ((magnitude ^ negate) - negate)) | (is_nan & last);
  }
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
  const Field& field = part.field;
  const std::span items(ranks, records.count);
  if (field.kind == 'c') {
    std::array<uint64_t, kChunk> imaginary;
    Field half{field.offset, field.bytes / 2, 'f', field.is_swapped};
    rank({half, 0, false}, records, ranks);
    half.offset += half.bytes;
    rank({half, 0, false}, records, imaginary.data());
    const uint64_t nan = ones(half.bytes);
    for (size_t i = 0; i < records.count; ++i) {
      rank_complex(nan, items[i], imaginary[i]);
      if (half.bytes == 4) items[i] = items[i] << 32 | imaginary[i];
    }
    if (part.is_second) std::copy_n(imaginary.begin(), records.count, ranks);
    return;
  }

  load(field, records, record_bytes_, ranks);
  if (field.kind == 'f' || field.kind == 'E') return rank_floats(field, descending_, items);
  if (field.kind == 'b') {
    for (uint64_t& item : items) item = item != 0 ? 1 : 0;
  }
  const bool is_time = field.kind == 'm' || field.kind == 'M';
  const uint64_t flipped = (is_time || field.kind == 'i' ? sign_bit(field.bytes) : 0) ^
                           (descending_ ? ones(field.bytes) : 0);
  // NaT is the least int64, so a step down takes it round to the end.
  const uint64_t step = is_time && !descending_ ? 1 : 0;
  for (uint64_t& item : items) item = (item ^ flipped) - step;
}

}  // namespace jitsort::python
