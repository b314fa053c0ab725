// The calls that take each line along an axis. Arguments have been checked, and there are items. A
// source is that of the item which serves the type.
#pragma once

#include "kernels/axis/lines.hpp"
#include "kernels/model/indices.hpp"
#include "kernels/stable/key_layout.hpp"

namespace jitsort {

// In place, so the lines' output strides are those of the data. It does not fail.
void sort_lines(const ItemLayout& type, void* data, const Lines& lines, const KernelSource& source,
                const Workers& workers);

// These throw std::bad_alloc before they write anything.
void select_from_lines(const ItemLayout& type, const void* data, const Lines& lines, Ranks ranks,
                       void* out, const KernelSource& source, const Workers& workers);

// With all ranks and a null `out`, it is an argsort.
void select_from_lines_with_indices(const ItemLayout& type, Direction direction, const void* data,
                                    const Lines& lines, Ranks ranks, void* out, Indices indices,
                                    const KernelFinder& finder, const Workers& workers);

}  // namespace jitsort
