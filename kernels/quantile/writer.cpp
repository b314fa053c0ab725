#include "kernels/quantile/writer.hpp"

#include <algorithm>
#include <functional>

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

struct Gathered {
  std::array<uint64_t, kMostNeighbours> near;
  std::array<uint64_t, kMostNeighbours> far;
  std::array<double, kMostNeighbours> weights;
};

template <class Bits, class StartOf, class PositionAmong>
void gather_neighbours(const Bits* items, size_t step, const uint32_t* counted, size_t count,
                       StartOf start_of, PositionAmong position_among, Gathered& gathered) {
  auto* const near = reinterpret_cast<Bits*>(gathered.near.data());
  auto* const far = reinterpret_cast<Bits*>(gathered.far.data());
  for (size_t i = 0; i < count; ++i) {
    const Position position = position_among(counted[i]);
    const Bits* const line = items + start_of(i);
    near[i] = line[position.near * step];
    far[i] = line[position.far * step];
    gathered.weights[i] = position.weight;
  }
}

}  // namespace

void write_quantile(const Quantiles& quantiles, const RankedLines& lines, Position position,
                    std::byte* out) {
  for (size_t first = 0; first < lines.count; first += kMostNeighbours) {
    const auto row = [&](size_t rank) {
      return lines.items + (first + (rank - lines.first_rank) * lines.step) * quantiles.type.bytes;
    };
    interpolate(quantiles,
                {row(position.near), row(position.far), &position.weight, true,
                 std::min(kMostNeighbours, lines.count - first)},
                out + first * quantiles.out_type.bytes);
  }
}

void write_quantile(const Quantiles& quantiles, const RankedLines& lines,
                    const Positions& positions, size_t which, const uint32_t* counted,
                    std::byte* out) {
  Gathered gathered;
  for (size_t first = 0; first < lines.count; first += kMostNeighbours) {
    const size_t count = std::min(kMostNeighbours, lines.count - first);
    visit_bits(quantiles.type.bytes, [&]<class Bits>(Bits) {
      positions.of_quantile(which, [&](auto position_among) {
        const auto* const items = reinterpret_cast<const Bits*>(lines.items);
        if (lines.starts == nullptr) {
          return gather_neighbours(items + first, lines.step, counted + first, count,
                                   std::identity{}, position_among, gathered);
        }
        gather_neighbours(
            items, lines.step, counted + first, count,
            [starts = lines.starts + first](size_t i) { return starts[i]; }, position_among,
            gathered);
      });
    });
    interpolate(
        quantiles,
        {reinterpret_cast<std::byte*>(gathered.near.data()),
         reinterpret_cast<std::byte*>(gathered.far.data()), gathered.weights.data(), false, count},
        out + first * quantiles.out_type.bytes);
  }
}

void mark_uncounted(const Quantiles& quantiles, const uint32_t* counted, size_t lines,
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
