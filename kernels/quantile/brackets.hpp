// Finds a few ranks of a long line without a copy of it. A sample shows between which keys each
// rank should lie (Floyd and Rivest). A pass then counts the items between all those keys, and
// keeps only the few near a rank. Where that fails, what it has kept is the next pass's sample.
#pragma once

#include "kernels/quantile/one_line.hpp"
#include "kernels/quantile/wanted_ranks.hpp"

namespace jitsort {

// A shorter line is copied to the second-level cache sooner.
inline constexpr size_t kFewestToBracket = size_t{1} << 17;

// It stops growing at about 8 MiB.
size_t bytes_to_bracket(const ItemLayout& type, size_t n);

struct FoundItems {
  size_t nans;
  // The bits of the items at the WantedRanks, if the line counts any.
  std::array<uint64_t, WantedRanks::kMostRanks> keys;
};

FoundItems find_by_brackets(const QuantileRequest& quantiles, Line line, const KernelSource& source,
                            std::byte* scratch);

}  // namespace jitsort
