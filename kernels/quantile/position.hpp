// Where a quantile lies among the sorted items of a line, by each of NumPy's methods. The rules are
// those of Hyndman and Fan, "Sample Quantiles in Statistical Packages" (1996).
#pragma once

#include <span>
#include <vector>

#include "kernels/model/item.hpp"
#include "kernels/model/spec.hpp"

namespace jitsort {

// The numbers are the public ones.
enum class QuantileRule : uint8_t {
  linear,
  lower,
  higher,
  nearest,
  inverted_cdf,
  closest_observation,
  midpoint,
  averaged_inverted_cdf,
  interpolated_inverted_cdf,
  hazen,
  weibull,
  median_unbiased,
  normal_unbiased,
  mean,
};

constexpr bool picks_an_item(QuantileRule method) {
  return method >= QuantileRule::lower && method <= QuantileRule::closest_observation;
}

// What a call asks of each line.
struct QuantileRequest {
  std::span<const double> fractions;
  QuantileRule method;
  const ItemLayout& type;
  const ItemLayout& out_type;
  bool skips_nans;
  bool has_numpy_infinities;

  // How many of a line's items the quantiles are taken among; 0 if they are NaN.
  [[nodiscard]] size_t counted(size_t n, size_t nans) const {
    return skips_nans || nans == 0 ? n - nans : 0;
  }
  [[nodiscard]] bool is_empty(size_t n, size_t nans) const { return n == (skips_nans ? nans : 0); }
};

// The quantile is `weight`, at most a half, of the way from the item of one rank to that of the
// other.
struct QuantilePosition {
  size_t nearer = 0;
  size_t farther = 0;
  double weight = 0;
};

// Among n items. Among none, it is rank 0.
QuantilePosition position_of(double fraction, size_t n, QuantileRule method);

// The shortest run that holds the ranks of all the quantiles.
Ranks ranks_needed(const QuantileRequest& quantiles, size_t n);

// Positions for lines whose lengths differ. Those of short lines are worked out only once.
class Positions {
 public:
  // The table is sized for so many lines, of at most `longest` items. Throws std::bad_alloc.
  Positions(const QuantileRequest& quantiles, size_t lines, size_t longest);

  // One quantile's positions among 0 to `longest` items, or null if they are not worth a table.
  [[nodiscard]] const QuantilePosition* table_for(size_t which) const {
    return table_.empty() ? nullptr : &table_[which * row_length_];
  }

 private:
  size_t row_length_;
  std::vector<QuantilePosition> table_;
};

}  // namespace jitsort
