#include "kernels/table/field.hpp"

#include <array>
#include <bit>
#include <mutex>

#include "kernels/model/key_order.hpp"

namespace jitsort::table {
namespace {

template <class Bits, class Encode>
void read_each(const Column& column, Rows rows, uint64_t* __restrict ordinals, Encode encode) {
  const std::byte* const data = column.data;
  const ptrdiff_t stride = column.stride;
  // A constant step lets the compiler use vectors.
  if (rows.tags == nullptr && stride == sizeof(Bits)) {
    const std::byte* const first = data + rows.first * sizeof(Bits);
    for (size_t i = 0; i < rows.count; ++i) ordinals[i] = load<Bits>(first + i * sizeof(Bits));
  } else {
    // Alone in its loop, so that many loads can wait for memory at once.
    rows.for_each([=](size_t i, size_t row) {
      ordinals[i] = load<Bits>(data + static_cast<ptrdiff_t>(row) * stride);
    });
  }
  for (size_t i = 0; i < rows.count; ++i) ordinals[i] = encode(ordinals[i]);
}

template <class Encode>
void read_numbers(const Column& column, Rows rows, uint64_t* ordinals, Encode encode) {
  switch (layout_of(column.type).bytes) {
    case 1: return read_each<uint8_t>(column, rows, ordinals, encode);
    case 2: return read_each<uint16_t>(column, rows, ordinals, encode);
    case 4: return read_each<uint32_t>(column, rows, ordinals, encode);
    default: return read_each<uint64_t>(column, rows, ordinals, encode);
  }
}

// The magnitude is added to the middle of the range, or taken from it. So both zeros tie, and whole
// numbers of both signs keep their low bits zero.
void read_floats(const Column& column, Rows rows, uint64_t* ordinals) {
  const ItemLayout& type = layout_of(column.type);
  const unsigned top = 8 * type.bytes - 1;
  const uint64_t sign = sign_bit(type.bytes);
  const uint64_t infinity = sign - 1 - nans_per_sign(type);
  const uint64_t beyond = infinity + (nans_per_sign(type) + 1) / 2;
  const uint64_t nan = column.order.nans_first ? sign - beyond : sign + beyond;
  const uint64_t turn = column.order.direction == Direction::descending ? sign : 0;
  read_numbers(column, rows, ordinals, [=](uint64_t bits) {
    // Masks by shifting, since the oldest vectors cannot compare 64 bits.
    const uint64_t magnitude = bits & (sign - 1);
    const uint64_t negate = -((bits ^ turn) >> top);
    const uint64_t is_nan = -((infinity - magnitude) >> 63);
    return ((sign + ((magnitude ^ negate) - negate)) & ~is_nan) | (nan & is_nan);
  });
}

struct Extremes {
  uint64_t least;
  uint64_t greatest;
  uint64_t differing = 0;  // the bits in which some ordinal differs from the first
};

}  // namespace

void Field::read(Rows rows, uint64_t* ordinals) const {
  const uint64_t turn = column.order.direction == Direction::descending ? 1 : 0;
  if (column.layout == Layout::bits) {
    rows.for_each(
        [=, bits = column.bits](size_t i, size_t row) { ordinals[i] = bits[row] ^ turn; });
  } else if (column.layout == Layout::bools) {
    read_each<uint8_t>(column, rows, ordinals, [=](uint64_t byte) { return (byte != 0) ^ turn; });
  } else if (column.layout == Layout::codes) {
    read_each<uint32_t>(column, rows, ordinals,
                        [rank_of = ranks.data()](uint64_t code) { return rank_of[code]; });
  } else if (layout_of(column.type).kind == KeyKind::floating) {
    read_floats(column, rows, ordinals);
  } else {
    const uint64_t flip = OrdinalMap(column.type, column.order.direction).flip;
    read_numbers(column, rows, ordinals, [=](uint64_t bits) { return bits ^ flip; });
  }
  if (!column.validity) return;
  rows.for_each([=, is_valid = column.validity, in_place_of_null = filler](size_t i, size_t row) {
    ordinals[i] = in_place_of_null ^ ((ordinals[i] ^ in_place_of_null) & -uint64_t{is_valid[row]});
  });
}

Span Field::span_of(Rows rows, const Workers& workers) const {
  if (span) return *span;
  uint64_t first = 0;
  read(rows.part(0, 1), &first);
  Extremes all{first, first};
  std::mutex guard;
  share_rows(rows.count, workers, [&](size_t start, size_t count) {
    Extremes own{first, first};
    rows.part(start, count).for_each_block([&](size_t, Rows block) {
      std::array<uint64_t, kBlockRows> ordinals;
      read(block, ordinals.data());
      for (size_t i = 0; i < block.count; ++i) {
        own = {std::min(own.least, ordinals[i]), std::max(own.greatest, ordinals[i]),
               own.differing | (ordinals[i] ^ first)};
      }
    });
    const std::lock_guard lock(guard);
    all = {std::min(all.least, own.least), std::max(all.greatest, own.greatest),
           all.differing | own.differing};
  });
  if (all.differing == 0) return {};
  const auto low = static_cast<unsigned>(std::countr_zero(all.differing));
  return {all.least, low, static_cast<unsigned>(std::bit_width((all.greatest - all.least) >> low))};
}

}  // namespace jitsort::table
