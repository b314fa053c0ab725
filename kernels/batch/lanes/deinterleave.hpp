// Transposes `lanes` arrays that lie back to back, and so fill whole vectors.
#pragma once

#include <vector>

#include "kernels/codegen/vector_ops.hpp"

namespace jitsort {

// Whether this takes fewer instructions than moving each array on its own.
bool deinterleaving_pays(unsigned words, unsigned lanes);

// From the arrays' memory, one vector for each word of an array, to vectors that each hold one word
// of every array; and back. The arrays' order across the lanes is arbitrary, but the same in all.
std::vector<Value> deinterleave(VectorOps& ops, const std::vector<Value>& memory);
std::vector<Value> interleave(VectorOps& ops, const std::vector<Value>& columns);

}  // namespace jitsort
