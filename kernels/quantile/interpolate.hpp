// From the two items beside a quantile to its value, for many lines at once.
#pragma once

#include "kernels/quantile/position.hpp"

namespace jitsort {

struct Neighbours {
  const std::byte* nearer;
  const std::byte* farther;
  const double* weights;
  bool share_one_weight;
  size_t count;
};

inline constexpr size_t kMostNeighbours = 256;

// Writes a value of the output type for each pair, back to back.
void interpolate(const QuantileRequest& quantiles, const Neighbours& neighbours, std::byte* out);

// The same straight from the sorted columns of a matrix of f32 or f64, which has no gaps. With
// short columns, listing the neighbours first would take most of a call's time.
struct FloatColumns {
  const std::byte* items;
  size_t count;
  const uint32_t* counted;            // the items of each column that are not skipped
  const QuantilePosition* positions;  // among each number of items
};
void interpolate(const QuantileRequest& quantiles, const FloatColumns& columns, std::byte* out);

// Of a floating-point type.
uint64_t quiet_nan_bits(const ItemLayout& type);

}  // namespace jitsort
