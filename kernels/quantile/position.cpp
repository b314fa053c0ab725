#include "kernels/quantile/position.hpp"

#include <algorithm>
#include <cmath>

namespace jitsort {
namespace {

// A place is a rank that need not be whole. Each is rounded step by step as NumPy rounds it, since
// the last bit can decide between two items.
double place_of(double q, double n, QuantileRule method) {
  const auto with_offset = [&](double alpha, double beta) {
    return n * q + (alpha + q * (1 - alpha - beta)) - 1;
  };
  switch (method) {
    case QuantileRule::inverted_cdf:
    case QuantileRule::averaged_inverted_cdf: return n * q - 1;
    case QuantileRule::closest_observation: return n * q - 1 - 0.5;
    case QuantileRule::interpolated_inverted_cdf: return with_offset(0, 1);
    case QuantileRule::hazen: return with_offset(0.5, 0.5);
    case QuantileRule::weibull: return with_offset(0, 0);
    case QuantileRule::median_unbiased: return with_offset(1 / 3.0, 1 / 3.0);
    case QuantileRule::normal_unbiased: return with_offset(3 / 8.0, 3 / 8.0);
    default: return (n - 1) * q;
  }
}

// How far to go from rank `below` towards the next, for a place that lies `excess` above it.
double weight_of_next(size_t below, double excess, QuantileRule method) {
  const bool is_odd = below % 2 == 1;
  switch (method) {
    case QuantileRule::lower: return 0;
    case QuantileRule::higher:
    case QuantileRule::inverted_cdf: return excess > 0 ? 1 : 0;
    case QuantileRule::nearest: return excess > 0.5 || (excess == 0.5 && is_odd) ? 1 : 0;
    case QuantileRule::closest_observation: return excess == 0 && is_odd ? 0 : 1;
    case QuantileRule::midpoint:
    case QuantileRule::mean: return excess > 0 ? 0.5 : 0;
    case QuantileRule::averaged_inverted_cdf: return excess > 0 ? 1 : 0.5;
    default: return excess;
  }
}

}  // namespace

QuantilePosition position_of(double fraction, size_t n, QuantileRule method) {
  const double place = place_of(fraction, static_cast<double>(n), method);
  if (n == 0 || place < 0) return {};
  const auto below = static_cast<size_t>(place);
  if (below >= n - 1) return {n - 1, n - 1, 0};
  const double weight = weight_of_next(below, place - static_cast<double>(below), method);
  QuantilePosition position = weight < 0.5 ? QuantilePosition{below, below + 1, weight}
                                           : QuantilePosition{below + 1, below, 1 - weight};
  // NumPy's interpolation reads the farther item even at no weight, and an infinity there spoils
  // it.
  if (position.weight == 0 && (picks_an_item(method) || method == QuantileRule::mean))
    position.farther = position.nearer;
  return position;
}

Ranks ranks_needed(const QuantileRequest& quantiles, size_t n) {
  size_t first = n;
  size_t last = 0;
  for (const double fraction : quantiles.fractions) {
    const QuantilePosition position = position_of(fraction, n, quantiles.method);
    first = std::min({first, position.nearer, position.farther});
    last = std::max({last, position.nearer, position.farther});
  }
  return {first, last - first + 1};
}

Positions::Positions(const QuantileRequest& quantiles, size_t lines, size_t longest)
    : row_length_(longest + 1) {
  constexpr size_t kMostEntries = size_t{1} << 16;
  if (lines < row_length_ || quantiles.fractions.size() > kMostEntries / row_length_) return;
  table_.reserve(quantiles.fractions.size() * row_length_);
  for (const double fraction : quantiles.fractions) {
    for (size_t n = 0; n <= longest; ++n)
      table_.push_back(position_of(fraction, n, quantiles.method));
  }
}

}  // namespace jitsort
