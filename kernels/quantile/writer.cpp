#include "kernels/quantile/writer.hpp"

#include <algorithm>

namespace jitsort {
namespace {

template <class Visit>
void visit_bits(size_t bytes, Visit visit) {
  switch (bytes) {
    case 1: return visit(uint8_t{});
    case 2: return visit(uint16_t{});
    case 4: return visit(uint32_t{});
    default: return visit(uint64_t{});
  }
}

}  // namespace

void write_quantile(const QuantileRequest& quantiles, const RankedLines& lines,
                    QuantilePosition position, std::byte* out) {
  for (size_t first = 0; first < lines.count; first += kMostNeighbours) {
    const auto row = [&](size_t rank) {
      return lines.items + (first + (rank - lines.first_rank) * lines.step) * quantiles.type.bytes;
    };
    interpolate(quantiles,
                Neighbours{row(position.nearer), row(position.farther), &position.weight, true,
                           std::min(kMostNeighbours, lines.count - first)},
                out + first * quantiles.out_type.bytes);
  }
}

void write_quantile(const QuantileRequest& quantiles, const RankedLines& lines,
                    const Positions& positions, size_t which, const uint32_t* counted,
                    std::byte* out) {
  const QuantilePosition* const table = positions.table_for(which);
  if (table != nullptr && lines.starts == nullptr && quantiles.type.bytes >= sizeof(float))
    return interpolate(quantiles, FloatColumns{lines.items, lines.count, counted, table}, out);
  for (size_t first = 0; first < lines.count; first += kMostNeighbours) {
    const size_t count = std::min(kMostNeighbours, lines.count - first);
    visit_bits(quantiles.type.bytes, [&, lines]<class Bits>(Bits) {
      std::array<Bits, kMostNeighbours> nearer;
      std::array<Bits, kMostNeighbours> farther;
      std::array<double, kMostNeighbours> weights;
      for (size_t i = 0; i < count; ++i) {
        const size_t n = counted[first + i];
        const QuantilePosition position =
            table != nullptr ? table[n]
                             : position_of(quantiles.fractions[which], n, quantiles.method);
        const Bits* const line = reinterpret_cast<const Bits*>(lines.items) +
                                 (lines.starts != nullptr ? lines.starts[first + i] : first + i);
        nearer[i] = line[position.nearer * lines.step];
        farther[i] = line[position.farther * lines.step];
        weights[i] = position.weight;
      }
      interpolate(
          quantiles,
          Neighbours{reinterpret_cast<std::byte*>(nearer.data()),
                     reinterpret_cast<std::byte*>(farther.data()), weights.data(), false, count},
          out + first * quantiles.out_type.bytes);
    });
  }
}

void mark_uncounted(const QuantileRequest& quantiles, const uint32_t* counted, size_t lines,
                    std::byte* out) {
  visit_bits(quantiles.out_type.bytes, [&]<class Bits>(Bits) {
    const auto nan = static_cast<Bits>(quiet_nan_bits(quantiles.out_type));
    auto* const values = reinterpret_cast<Bits*>(out);
    for (size_t i = 0; i < lines; ++i) {
      const auto is_uncounted = static_cast<Bits>(counted[i] == 0 ? -1 : 0);
      values[i] ^= (values[i] ^ nan) & is_uncounted;
    }
  });
}

}  // namespace jitsort
