#include "kernels/quantile/interpolate.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstring>

namespace jitsort {
namespace {

float float_of_half(uint16_t bits) {
  constexpr uint32_t kExponent = 0x7c00;
  constexpr uint32_t kFraction = 0x3ff;
  constexpr int kMoreFractionBits = 13;
  constexpr float kSubnormalUnit = 0x1p-24F;
  const uint32_t exponent = bits & kExponent;
  const uint32_t rebias = exponent == kExponent ? 255 - 31 : 127 - 15;
  const uint32_t widened = ((bits & (kExponent | kFraction)) << kMoreFractionBits) + (rebias << 23);
  const float magnitude = exponent == 0 ? static_cast<float>(bits & kFraction) * kSubnormalUnit
                                        : std::bit_cast<float>(widened);
  return bits >> 15 != 0 ? -magnitude : magnitude;
}

float float_of_bfloat(uint16_t bits) { return std::bit_cast<float>(uint32_t{bits} << 16); }

// Rounded only once, even for integers that are too far apart for their type.
template <class Number>
auto distance(Number from, Number to) {
  if constexpr (std::is_floating_point_v<Number>) {
    return to - from;
  } else {
    return from <= to ? static_cast<double>(uint64_t(to) - uint64_t(from))
                      : -static_cast<double>(uint64_t(from) - uint64_t(to));
  }
}

template <class Number, class Out>
class Interpolation {
 public:
  Interpolation(const Quantiles& quantiles, const Neighbours& neighbours, std::byte* out)
      : quantiles_(quantiles), neighbours_(neighbours), out_(reinterpret_cast<Out*>(out)) {}

  void run() const {
    const double* const weights = neighbours_.weights;
    if (picks_an_item(quantiles_.method)) {
      write([](Number near, Number, size_t) { return static_cast<Out>(near); });
    } else if (quantiles_.method == QuantileMethod::mean) {
      // Adding zero first gives +0.0 for any zeros, as NumPy's mean does.
      write_and_mend([](Number near, Number far, size_t) {
        return static_cast<Out>((Real{0} + Real(near) + Real(far)) / 2);
      });
    } else if (neighbours_.share_one_weight) {
      write_and_mend(
          [weight = *weights](Number near, Number far, size_t) { return step(near, far, weight); });
    } else {
      write_and_mend(
          [=](Number near, Number far, size_t i) { return step(near, far, weights[i]); });
    }
  }

 private:
  // The wider of the two types, or double for an integer.
  using Real = std::conditional_t<std::is_same_v<Number, float>, Out, double>;

  static Out step(Number near, Number far, double weight) {
    return static_cast<Out>(Real(near) + Real(distance(near, far)) * Real(weight));
  }

  // Returns whether all values are finite.
  template <class Formula>
  bool write(Formula formula) const {
    using Bits = std::conditional_t<sizeof(Out) == 4, uint32_t, uint64_t>;
    const auto* __restrict const near = reinterpret_cast<const Number*>(neighbours_.near);
    const auto* __restrict const far = reinterpret_cast<const Number*>(neighbours_.far);
    Out* __restrict const out = out_;
    Bits any = 0;
    for (size_t i = 0, count = neighbours_.count; i < count; ++i) {
      const Out value = out[i] = formula(near[i], far[i], i);
      any |= std::bit_cast<Bits>(value - value);
    }
    return any << 1 == 0;
  }

  // The formulas fail beside an infinity, and where a sum or a difference overflows.
  template <class Formula>
  void write_and_mend(Formula formula) const {
    if (write(formula) || !std::is_floating_point_v<Number>) return;
    const bool is_mean = quantiles_.method == QuantileMethod::mean;
    if (quantiles_.has_numpy_infinities && !is_mean) return;
    for (size_t i = 0; i < neighbours_.count; ++i) {
      if (std::isfinite(out_[i])) continue;
      const auto near = Real(reinterpret_cast<const Number*>(neighbours_.near)[i]);
      const auto far = Real(reinterpret_cast<const Number*>(neighbours_.far)[i]);
      const auto weight = Real(neighbours_.weights[neighbours_.share_one_weight ? 0 : i]);
      if (weight == 0) {
        out_[i] = static_cast<Out>(near);
      } else if (!quantiles_.has_numpy_infinities) {
        out_[i] = static_cast<Out>(near == far ? near : near * (1 - weight) + far * weight);
      }
    }
  }

  const Quantiles& quantiles_;
  const Neighbours& neighbours_;
  Out* out_;
};

template <class Number>
void interpolate_numbers(const Quantiles& quantiles, const Neighbours& neighbours, std::byte* out) {
  quantiles.out_type.id == Item::f32
      ? Interpolation<Number, float>(quantiles, neighbours, out).run()
      : Interpolation<Number, double>(quantiles, neighbours, out).run();
}

// Narrow keys become floats or doubles, which hold them exactly.
template <class Key, class Convert>
void interpolate_converted(const Quantiles& quantiles, Neighbours neighbours, std::byte* out,
                           Convert convert) {
  using Number = decltype(convert(Key{}));
  std::array<std::array<Number, kMostNeighbours>, 2> numbers;
  for (size_t side = 0; const std::byte** items : {&neighbours.near, &neighbours.far}) {
    const auto* const keys = reinterpret_cast<const Key*>(*items);
    std::transform(keys, keys + neighbours.count, numbers[side].begin(), convert);
    *items = reinterpret_cast<const std::byte*>(numbers[side++].data());
  }
  interpolate_numbers<Number>(quantiles, neighbours, out);
}

template <class Key>
void interpolate_integers(const Quantiles& quantiles, const Neighbours& neighbours,
                          std::byte* out) {
  interpolate_converted<Key>(quantiles, neighbours, out, [](Key key) -> double { return key; });
}

}  // namespace

void interpolate(const Quantiles& quantiles, const Neighbours& neighbours, std::byte* out) {
  if (picks_an_item(quantiles.method) && quantiles.out_type.id == quantiles.type.id) {
    std::memcpy(out, neighbours.near, neighbours.count * quantiles.type.bytes);
    return;
  }
  switch (quantiles.type.id) {
    case Item::f32: return interpolate_numbers<float>(quantiles, neighbours, out);
    case Item::f64: return interpolate_numbers<double>(quantiles, neighbours, out);
    case Item::i64: return interpolate_numbers<int64_t>(quantiles, neighbours, out);
    case Item::u64: return interpolate_numbers<uint64_t>(quantiles, neighbours, out);
    case Item::i32: return interpolate_integers<int32_t>(quantiles, neighbours, out);
    case Item::u32: return interpolate_integers<uint32_t>(quantiles, neighbours, out);
    case Item::i16: return interpolate_integers<int16_t>(quantiles, neighbours, out);
    case Item::u16: return interpolate_integers<uint16_t>(quantiles, neighbours, out);
    case Item::i8: return interpolate_integers<int8_t>(quantiles, neighbours, out);
    case Item::u8: return interpolate_integers<uint8_t>(quantiles, neighbours, out);
    default:
      return interpolate_converted<uint16_t>(
          quantiles, neighbours, out,
          quantiles.type.id == Item::f16 ? float_of_half : float_of_bfloat);
  }
}

uint64_t quiet_nan_bits(const ItemLayout& type) {
  return sign_bit(type.bytes) - 1 - nans_per_sign(type) / 2;
}

}  // namespace jitsort
