#pragma once

#include "kernels/axis/lines.hpp"
#include "kernels/model/kernel_source.hpp"
#include "kernels/quantile/position.hpp"

namespace jitsort {

// As quantiles_of_lines, for lines that a LaneSelector takes.
size_t quantiles_in_lanes(const QuantileRequest& quantiles, const void* data, const Lines& lines,
                          void* out, const KernelSource& source, const Workers& workers);

}  // namespace jitsort
