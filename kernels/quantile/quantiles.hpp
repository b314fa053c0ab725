// Quantiles of each line or segment. Arguments have been checked, and there is an output. The
// source is that of the ascending item which serves the type.
//
// Each returns how many lines are empty, and throws std::bad_alloc before it writes anything.
#pragma once

#include "kernels/axis/lines.hpp"
#include "kernels/model/kernel_source.hpp"
#include "kernels/quantile/position.hpp"

namespace jitsort {

// The lines' output strides are those of one quantile's values.
size_t quantiles_of_lines(const QuantileRequest& quantiles, const void* data, const Lines& lines,
                          void* out, const KernelSource& source, const Workers& workers);

size_t quantiles_of_segments(const QuantileRequest& quantiles, const void* data,
                             const Arrays& segments, void* out, const KernelSource& source,
                             const Workers& workers);

}  // namespace jitsort
