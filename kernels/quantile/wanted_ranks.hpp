#pragma once

#include <algorithm>
#include <array>

#include "kernels/model/kernel_source.hpp"
#include "kernels/quantile/position.hpp"

namespace jitsort {

// The ranks that a few quantiles need among n > 0 items, in order, each once.
class WantedRanks {
 public:
  // With more, a sort is no slower than the selections.
  static constexpr size_t kMostQuantiles = 16;
  static constexpr size_t kMostRanks = 2 * kMostQuantiles;

  WantedRanks(const QuantileRequest& quantiles, size_t n) {
    for (const double fraction : quantiles.fractions) {
      const QuantilePosition position = position_of(fraction, n, quantiles.method);
      ranks_[count_++] = position.nearer;
      ranks_[count_++] = position.farther;
    }
    std::sort(ranks_.begin(), ranks_.begin() + count_);
    count_ = std::unique(ranks_.begin(), ranks_.begin() + count_) - ranks_.begin();
  }

  [[nodiscard]] std::span<const size_t> all() const { return {ranks_.data(), count_}; }
  [[nodiscard]] size_t index_of(size_t rank) const {
    return std::ranges::lower_bound(all(), rank) - all().begin();
  }

 private:
  std::array<size_t, kMostRanks> ranks_;
  size_t count_ = 0;
};

// Puts the items of these ranks in place. The ranks ascend, and the first item has rank `origin`.
void place_ranks(const ItemLayout& type, std::byte* items, size_t n, std::span<const size_t> ranks,
                 const KernelSource& source, size_t origin = 0);

}  // namespace jitsort
