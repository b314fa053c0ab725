// The quantiles of lines that are taken one at a time.
#pragma once

#include "kernels/model/kernel_source.hpp"
#include "kernels/quantile/position.hpp"

namespace jitsort {

// Items that lie `stride` items apart.
struct Line {
  const std::byte* start;
  size_t n;
  ptrdiff_t stride;
};

// Where a line's values go: the first at `first`, and the others `step` values apart.
struct LineOutput {
  std::byte* first;
  size_t step;
};

class OneLine {
 public:
  OneLine(const QuantileRequest& quantiles, const KernelSource& source)
      : quantiles_(quantiles), source_(source) {}

  // Whether a line of n items is read where it lies. The scratch memory then has a fixed size.
  [[nodiscard]] bool is_bracketed(size_t n) const;

  // Enough for shorter lines too.
  [[nodiscard]] size_t scratch_bytes(size_t n) const;

  // Each returns whether the line is empty. The second reorders the items.
  bool write(Line line, LineOutput out, std::byte* scratch) const;
  bool write_from_copy(std::byte* items, size_t n, LineOutput out) const;

 private:
  template <class ItemOfRank>
  void write_values(size_t counted, LineOutput out, ItemOfRank item_of_rank) const;

  const QuantileRequest& quantiles_;
  const KernelSource& source_;
};

}  // namespace jitsort
