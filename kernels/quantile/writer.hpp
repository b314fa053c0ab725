// Reads the quantiles off lines whose items are in place, at least at the ranks that are needed.
#pragma once

#include "kernels/quantile/interpolate.hpp"

namespace jitsort {

// Rank r of line i is item starts[i] + (r - first_rank) * step.
struct RankedLines {
  const std::byte* items;
  const uint32_t* starts;  // null: line i starts at item i
  size_t step;
  size_t first_rank;
  size_t count;
};

// Each writes one quantile of every line, back to back.

// For lines that all have the same position. They have no list of starts.
void write_quantile(const QuantileRequest& quantiles, const RankedLines& lines,
                    QuantilePosition position, std::byte* out);

// For lines that count as many items as `counted` says. Their first rank is 0, and those without a
// list of starts are floats. One that counts none gets any value.
void write_quantile(const QuantileRequest& quantiles, const RankedLines& lines,
                    const Positions& positions, size_t which, const uint32_t* counted,
                    std::byte* out);

// Gives NaN to each of those.
void mark_uncounted(const QuantileRequest& quantiles, const uint32_t* counted, size_t lines,
                    std::byte* out);

}  // namespace jitsort
