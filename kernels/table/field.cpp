#include "kernels/table/field.hpp"

#include <bit>
#include <functional>
#include <mutex>

#include "kernels/model/key_order.hpp"

namespace jitsort::table {
namespace {

bool lie_side_by_side(const Column& column, Rows rows, size_t bytes) {
  return rows.tags == nullptr && column.stride == static_cast<ptrdiff_t>(bytes);
}

template <class Bits, class Encode>
void read_each(const Column& column, Rows rows, uint64_t* __restrict out, Encode encode) {
  const std::byte* const data = column.data;
  const ptrdiff_t stride = column.stride;
  // A constant step lets the compiler use vectors.
  if (lie_side_by_side(column, rows, sizeof(Bits))) {
    const std::byte* const first = data + rows.first * sizeof(Bits);
    for (size_t i = 0; i < rows.count; ++i)
      out[i] = encode(load_unaligned<Bits>(first + i * sizeof(Bits)));
    return;
  }
  // Alone in its loop, so that many loads can wait for memory at once.
  rows.for_each([=](size_t i, size_t row) {
    out[i] = load_unaligned<Bits>(data + static_cast<ptrdiff_t>(row) * stride);
  });
  for (size_t i = 0; i < rows.count; ++i) out[i] = encode(static_cast<Bits>(out[i]));
}

// The magnitude is added to the middle of the range, or taken from it. So both zeros tie, and whole
// numbers of both signs keep their low bits zero.
template <class Bits>
void read_floats(const Column& column, Rows rows, uint64_t* out) {
  constexpr unsigned kTop = 8 * sizeof(Bits) - 1;
  constexpr Bits kSign = Bits{1} << kTop;
  const auto nans = static_cast<Bits>(nans_per_sign(layout_of(column.type)));
  const Bits beyond = kSign - 1 - nans / 2;
  const Bits nan = column.order.nans_first ? -beyond : beyond;
  const Bits turn = column.order.direction == Direction::descending ? kSign : 0;
  read_each<Bits>(column, rows, out, [=](Bits bits) -> Bits {
    // Masks by shifting, since the oldest vectors cannot compare 64 bits.
    const Bits magnitude = bits & (kSign - 1);
    const Bits negate = -(static_cast<Bits>(bits ^ turn) >> kTop);
    const Bits is_nan = -(static_cast<Bits>(magnitude + nans) >> kTop);
    const Bits number = (magnitude ^ negate) - negate;
    return number ^ ((number ^ nan) & is_nan);
  });
}

OrdinalsAt read_numbers(const Column& column, Rows rows, uint64_t* out) {
  const ItemLayout& type = layout_of(column.type);
  const auto* const words = reinterpret_cast<const std::byte*>(out);
  if (type.kind == KeyKind::floating) {
    (type.bytes == 8   ? read_floats<uint64_t>
     : type.bytes == 4 ? read_floats<uint32_t>
                       : read_floats<uint16_t>)(column, rows, out);
    return {words, sign_bit(type.bytes)};
  }
  const uint64_t flip = OrdinalMap(column.type, column.order.direction).flip;
  switch (type.bytes) {
    case 1: read_each<uint8_t>(column, rows, out, std::identity{}); break;
    case 2: read_each<uint16_t>(column, rows, out, std::identity{}); break;
    case 4: read_each<uint32_t>(column, rows, out, std::identity{}); break;
    default:
      if (lie_side_by_side(column, rows, 8)) return {column.data + 8 * rows.first, flip};
      read_each<uint64_t>(column, rows, out, std::identity{});
  }
  return {words, flip};
}

struct Extremes {
  uint64_t least;
  uint64_t greatest;
  uint64_t distances = 0;  // all the bits of the differences between the ordinals

  // A new extreme soon becomes rare, so a branch is faster than a minimum and a maximum.
  void add(OrdinalsAt ordinals, size_t count) {
    auto [low, high, bits] = *this;
    uint64_t range = high - low;
#pragma GCC unroll 4
    for (size_t i = 0; i < count; ++i) {
      const uint64_t distance = ordinals[i] - low;
      bits |= distance;
      if (distance > range) [[unlikely]] {
        low = std::min(low, ordinals[i]);
        high = std::max(high, ordinals[i]);
        range = high - low;
      }
    }
    *this = {low, high, bits};
  }
};

}  // namespace

OrdinalsAt Field::read(Rows block, Ordinals& room) const {
  uint64_t* const out = room.data();
  const auto* const own_words = reinterpret_cast<const std::byte*>(out);
  OrdinalsAt ordinals{own_words, column.order.direction == Direction::descending ? 1U : 0U};
  if (column.layout == Layout::bits) {
    block.for_each([=, bits = column.bits](size_t i, size_t row) { out[i] = bits[row]; });
  } else if (column.layout == Layout::bools) {
    read_each<uint8_t>(column, block, out, [](uint8_t byte) { return byte != 0; });
  } else if (column.layout == Layout::codes) {
    block.for_each([=, codes = column.data, rank_of = ranks.data()](size_t i, size_t row) {
      out[i] = rank_of[load_unaligned<uint32_t>(codes + row * sizeof(uint32_t))];
    });
    ordinals.flip = 0;
  } else {
    ordinals = read_numbers(column, block, out);
  }
  if (!column.validity) return ordinals;
  block.for_each([=, is_valid = column.validity, null = filler](size_t i, size_t row) {
    out[i] = null ^ ((ordinals[i] ^ null) & -uint64_t{is_valid[row]});
  });
  return {own_words, 0};
}

Span Field::span_of(Rows rows, const Workers& workers) const {
  if (span) return *span;
  const uint64_t first = ordinal_of(rows[0]);
  Extremes all{first, first};
  std::mutex guard;
  share_rows(rows.count, workers, [&](size_t start, size_t count) {
    Extremes own{first, first};
    const Rows share = rows.part(start, count);
    for (size_t at = 0; at < count; at += kBlockRows) {
      // Most floats and all hashes: the other rows could save two bits at most.
      if ((own.distances & 1) != 0 && (own.greatest - own.least) >> 62 != 0) {
        own = {0, ~uint64_t{0}, 1};
        break;
      }
      Ordinals room;
      const Rows block = share.part(at, kBlockRows);
      own.add(read(block, room), block.count);
    }
    const std::lock_guard lock(guard);
    all = {std::min(all.least, own.least), std::max(all.greatest, own.greatest),
           all.distances | own.distances};
  });
  if (all.distances == 0) return {};
  const auto low = static_cast<unsigned>(std::countr_zero(all.distances));
  return {all.least, low, static_cast<unsigned>(std::bit_width((all.greatest - all.least) >> low))};
}

}  // namespace jitsort::table
